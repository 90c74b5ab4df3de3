import { useState } from 'preact/hooks';
import { Dialog } from '../../../components/dialog.tsx';
import { ErrorNotice } from '../../../components/error-notice.tsx';
import { Poster } from '../poster.tsx';
import { tmdbPageUrl, typeAndYear } from '../titles.ts';
import { RequestButton } from './request-button.tsx';
import type { MarkedListing, Picker } from './use-picker.ts';

interface Props {
  listing: MarkedListing;
  picker: Picker;
  onClose(): void;
}

export function ListingDialog({ listing, picker, onClose }: Props) {
  const [error, setError] = useState<unknown>();
  const rating = listing.vote_average ? ` · Rated ${listing.vote_average.toFixed(1)}/10` : '';

  return (
    <Dialog title={listing.title} onClose={onClose}>
      <div class="listing">
        <Poster title={listing.title} path={listing.poster_path} size="w342" />
        <div class="stack">
          <p class="fine-print">
            {typeAndYear(listing)}
            {rating}
          </p>
          <p dir="auto">{listing.overview ?? 'TMDB has no description of this title.'}</p>
        </div>
      </div>
      <ErrorNotice error={error} />
      <div class="row row-apart">
        <a href={tmdbPageUrl(listing.media_type, listing.id)} target="_blank" rel="noreferrer">
          More on TMDB
        </a>
        <RequestButton listing={listing} picker={picker} onRequested={onClose} onError={setError} />
      </div>
    </Dialog>
  );
}
