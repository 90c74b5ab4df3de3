import './tiles.css';
import { useState } from 'preact/hooks';
import { describeError } from '../../../components/error-notice.tsx';
import { toast } from '../../../components/toast.tsx';
import { Poster } from '../poster.tsx';
import { titleKey, typeAndYear } from '../titles.ts';
import { ListingDialog } from './listing-dialog.tsx';
import { RequestButton } from './request-button.tsx';
import type { MarkedListing, Picker } from './use-picker.ts';

interface Props {
  /** A shelf is one row that scrolls sideways. */
  layout: 'shelf' | 'grid';
  listings: MarkedListing[];
  picker: Picker;
}

export function Tiles({ layout, listings, picker }: Props) {
  const [opened, setOpened] = useState<MarkedListing>();

  return (
    <>
      <ul class={`tiles tiles-${layout}`}>
        {listings.map((listing) => (
          <li key={titleKey(listing.media_type, listing.id)} class="tile">
            <button
              type="button"
              class="tile-face"
              aria-haspopup="dialog"
              onClick={() => setOpened(listing)}
            >
              <Poster title={listing.title} path={listing.poster_path} size="w342" />
              <bdi class="tile-title">{listing.title}</bdi>{' '}
              <span class="fine-print">{typeAndYear(listing)}</span>
            </button>
            <RequestButton
              listing={listing}
              picker={picker}
              onError={(error) => toast(describeError(error), 'danger')}
            />
          </li>
        ))}
      </ul>
      {opened && (
        <ListingDialog listing={opened} picker={picker} onClose={() => setOpened(undefined)} />
      )}
    </>
  );
}
