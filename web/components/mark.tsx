import './mark.css';

/** A small gate, ajar, with a light behind it. The favicon has the same shapes. */
export function Mark() {
  return (
    <svg class="mark" viewBox="8 5 16 22" aria-hidden="true">
      <path class="mark-light" d="M8 27V13a8 8 0 0 1 16 0v14z" />
      <path class="mark-door" d="M10 27V13a6 6 0 0 1 6-6l1.5 2.5V27z" />
      <circle class="mark-light" cx="15" cy="18" r="1.1" />
    </svg>
  );
}
