const day = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium' });
const moment = new Intl.DateTimeFormat(undefined, { dateStyle: 'full', timeStyle: 'short' });

/** The day of an instant, as this browser writes dates. Pointing at it shows the time. */
export function DateText({ iso }: { iso: string }) {
  const date = new Date(iso);
  return (
    <time dateTime={iso} title={moment.format(date)}>
      {day.format(date)}
    </time>
  );
}
