import { useEffect } from 'preact/hooks';

/** Goes to the card that the address's fragment names. The browser looked before it was there. */
export function useAnchoredCard(isLoaded: boolean): void {
  useEffect(() => {
    if (!isLoaded) return;
    goToCard();
    addEventListener('hashchange', goToCard);
    return () => removeEventListener('hashchange', goToCard);
  }, [isLoaded]);
}

function goToCard(): void {
  const card = document.getElementById(location.hash.slice(1));
  if (!card?.matches('.card')) return;
  card.scrollIntoView();
  card.querySelector('h2')?.focus({ preventScroll: true });
}
