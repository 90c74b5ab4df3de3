import { Button } from './button.tsx';

interface Props {
  label: string;
  page: number;
  pages: number;
  onPage(page: number): void;
}

export function Pager({ label, page, pages, onPage }: Props) {
  if (pages <= 1) return null;
  return (
    <nav class="row row-apart" aria-label={label}>
      <Button small inactive={page <= 1} onClick={() => onPage(page - 1)}>
        Previous
      </Button>
      <span class="fine-print">
        Page {page} of {pages}
      </span>
      <Button small inactive={page >= pages} onClick={() => onPage(page + 1)}>
        Next
      </Button>
    </nav>
  );
}
