/** These match a remedy that needs an option, a flag or a program, none of which a visitor to this page can change. */
const OPERATORS_REMEDY =
  /\b(?:[Ss]et|[Rr]aise|[Ii]nstall|Use (?:preview|\d+)|try rendering)\b| --[a-z]| [a-z]+[A-Z][a-z]\w+\b/
const OPERATORS_ALTERNATIVE = /, or (?:set|raise|pass) .*(?=\.$)/

/** Rewrites a message of the service so that it suggests only what can be done on this page. */
export function messageForPage(message: string): string {
  const [cause = '', ...remedies] = message.split(/(?<=\.) (?=[A-Z])/)
  const possible = remedies
    .map((sentence) => sentence.replace(OPERATORS_ALTERNATIVE, '').replace(/^Pass\b/, 'Paste'))
    .filter((sentence) => !OPERATORS_REMEDY.test(sentence))
  return [cause, ...possible].join(' ')
}
