/** Whether bytes are UTF-8. It tolerates a truncated last character, and a stray byte among many valid characters. */
export function looksLikeUtf8(bytes: Uint8Array): boolean {
  const text = new TextDecoder().decode(bytes, { stream: true })
  // ISO-2022-JP uses only ASCII bytes, so it is recognised by this escape sequence.
  if (text.includes('\x1b$B')) return false
  if (!text.includes('\ufffd')) return true
  let valid = 0
  let invalid = 0
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index)
    if (code === 0xfffd) invalid++
    else if (code > 0x7f) valid++
  }
  return valid >= invalid * 4
}
