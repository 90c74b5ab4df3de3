/** Tells a password manager whose password a form is about, when nobody has to type the name. */
export function KnownUsername({ username }: { username: string }) {
  return <input hidden readOnly type="text" autocomplete="username" value={username} />;
}
