/** The page cannot tell whether it is served locally or from AWS, so it names both forms. */
export function Command({ words }: { words: string }) {
  return (
    <>
      <code>npx postern {words}</code> (on AWS, with <code>--stack</code> and the stack's name)
    </>
  );
}
