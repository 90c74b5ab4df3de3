import { useEffect } from 'preact/hooks';

/** Calls back when the person comes back from another tab or app. */
export function useReturnToTab(onReturn: () => unknown): void {
  useEffect(() => {
    const check = () => document.hidden || onReturn();
    document.addEventListener('visibilitychange', check);
    return () => document.removeEventListener('visibilitychange', check);
  }, [onReturn]);
}
