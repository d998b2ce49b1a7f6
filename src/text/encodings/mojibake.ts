/** The characters that windows-1252 assigns to the bytes 0x80 to 0x9f. */
const HIGH = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ'
/** A UTF-8 continuation byte, as it looks when decoded as Latin-1 or windows-1252. */
const CONTINUATION = String.raw`[\x80-\xbf${HIGH}]`
const CHARACTER = new RegExp(`[Â-ß]${CONTINUATION}|[à-ï]${CONTINUATION}{2}|[ð-ô]${CONTINUATION}{3}`, 'g')
/**
 * Sequences that only mojibake has. `CHARACTER` alone is not proof, because correct text such as `NESCAFÉ®` and
 * `AMANHÃ…` matches it too.
 */
const CLEAR_MOJIBAKE = new RegExp(
  `Â${CONTINUATION}|(?<![A-Z])Ã${CONTINUATION}|[Ã-Å]${CONTINUATION}[A-Za-z]|[âã][€\x80-\x83‚ƒ]|ð[Ÿ\x9f]|(?:[Â-ï]${CONTINUATION}+){2}`,
)

const byteOf = (character: string): number =>
  HIGH.includes(character) ? 0x80 + HIGH.indexOf(character) : character.charCodeAt(0)

/**
 * Repairs mojibake such as `Itâ€™s`: UTF-8 that the publisher's software decoded as windows-1252 and encoded again. The
 * text is changed only if all of it can be repaired.
 */
export function repairMojibake(text: string): string {
  if (!CLEAR_MOJIBAKE.test(text) || /[\x80-\uffff]/.test(text.replace(CHARACTER, ''))) return text
  const repaired = new TextDecoder().decode(Uint8Array.from(text, byteOf))
  return repaired.includes('\ufffd') ? text : repaired
}
