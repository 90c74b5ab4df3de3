import { Button } from './button.tsx';

interface Props {
  label: string;
  /** Counts from 1. */
  number: number;
  hasNext: boolean;
  previous(): void;
  next(): void;
}

/** For a list that is read by cursor, whose number of pages is not known. */
export function PageTurner({ label, number, hasNext, previous, next }: Props) {
  if (number === 1 && !hasNext) return null;
  return (
    <nav class="row row-apart" aria-label={label}>
      <Button small inactive={number === 1} onClick={previous}>
        Previous
      </Button>
      <span class="fine-print">Page {number}</span>
      <Button small inactive={!hasNext} onClick={next}>
        Next
      </Button>
    </nav>
  );
}
