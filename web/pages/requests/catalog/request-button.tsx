import { Button } from '../../../components/button.tsx';
import { useAction } from '../../../hooks/use-action.ts';
import type { MarkedListing, Picker } from './use-picker.ts';

const looks = {
  available: { label: 'Request', icon: 'plus', tone: 'neutral' },
  requested: { label: 'Requested', icon: 'clock', tone: 'neutral' },
  'in-library': { label: 'In library', icon: 'check', tone: 'good' },
} as const;

interface Props {
  listing: MarkedListing;
  picker: Picker;
  onRequested?(): void;
  onError(error: unknown): void;
}

/** It stays a button when there is nothing left to ask for, so that it keeps the focus. */
export function RequestButton({ listing, picker, onRequested, onError }: Props) {
  const sending = useAction();
  const standing = picker.standingOf(listing);
  const { label, icon, tone } = looks[standing];

  return (
    <Button
      small
      icon={icon}
      data-tone={tone}
      aria-label={`${label}: ${listing.title}`}
      busy={sending.busy}
      inactive={standing !== 'available'}
      onClick={() => sending.run(() => picker.request(listing).then(onRequested, onError))}
    >
      {label}
    </Button>
  );
}
