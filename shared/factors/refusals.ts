import { Problem } from '../errors/problem.ts';

export function wrongCode(): Problem {
  return new Problem('invalid_code', 'That code is not right, or has expired.');
}

export function wrongPasskey(): Problem {
  return new Problem('invalid_code', 'That passkey was not accepted. Try again, or use another.');
}

/** Between the two halves of an enrolment, another session or another change got there first. */
export function enrolmentExpired(): Problem {
  return new Problem('ticket_expired', 'That set-up has expired. Begin it again.');
}
