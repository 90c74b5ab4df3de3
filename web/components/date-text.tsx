const day = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium' });
const dayAndTime = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });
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

/** The day and the time of an instant, for when hours matter. */
export function TimeText({ iso }: { iso: string }) {
  return <time dateTime={iso}>{dayAndTime.format(new Date(iso))}</time>;
}
