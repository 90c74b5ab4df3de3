/** The page cannot tell whether it is served locally or from AWS, so it names both forms. */
export function InitCommand() {
  return (
    <>
      <code>npx postern init</code> (on AWS, with <code>--stack</code> and the stack's name)
    </>
  );
}
