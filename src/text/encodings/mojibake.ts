/** What windows-1252 makes of the bytes from 0x80 to 0x9f. */
const HIGH = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ'
const CONTINUATION = String.raw`[\x80-\xbf${HIGH}]`
const CHARACTER = new RegExp(`[Â-ß]${CONTINUATION}|[à-ï]${CONTINUATION}{2}|[ð-ô]${CONTINUATION}{3}`, 'g')
/** Sound text may end a word as UTF-8 begins a character: `NESCAFÉ®`, `AMANHÃ…`. It has none of these. */
const CLEAR_MOJIBAKE = new RegExp(
  `Â${CONTINUATION}|(?<![A-Z])Ã${CONTINUATION}|[Ã-Å]${CONTINUATION}[A-Za-z]|[âã][€\x80-\x83‚ƒ]|ð[Ÿ\x9f]|(?:[Â-ï]${CONTINUATION}+){2}`,
)

const byteOf = (character: string): number =>
  HIGH.includes(character) ? 0x80 + HIGH.indexOf(character) : character.charCodeAt(0)

/** Mends UTF-8 that a publisher's program read as Latin and encoded again: `Itâ€™s`. All of a text, or none. */
export function repairMojibake(text: string): string {
  if (!CLEAR_MOJIBAKE.test(text) || /[\x80-\uffff]/.test(text.replace(CHARACTER, ''))) return text
  const repaired = new TextDecoder().decode(Uint8Array.from(text, byteOf))
  return repaired.includes('\ufffd') ? text : repaired
}
