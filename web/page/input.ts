import type { Preview } from '../../src/model/preview.ts'
import { linksInText } from '../../src/text/links/in-text.ts'
import { trimPastedLink, webUrl } from '../../src/text/links/parse.ts'
import { type ApiRequestOptions, previewBytes, previewLink } from './api.ts'
import { checkUpload } from './uploads.ts'

/** One input to preview: a link, or the bytes of a file, a sample or pasted HTML. */
export type PreviewInput = ({ link: string; bytes?: undefined } | { link?: string; bytes: File }) & {
  /** The text of `bytes`, if the user has no such file. */
  html?: string
  /** Where `bytes` can be downloaded, if the user has no such file. */
  downloadUrl?: string
}

const DOCUMENT_START = /^<(?:[!?]|(?:html|head|body|title)[\s>])/i
const FIRST_TAG = /^<([a-z][a-z\d-]*)(\s[^<>]*)?\/?>/i
const BARE_LINK = /^(?:https?:\/\/|(?:[\w-]+\.)+[a-z]{2,}(?:[/:?#]|$))/i

export const htmlInput = (html: string, link?: string): PreviewInput => ({
  link,
  html,
  bytes: new File([html], 'page.html', { type: 'text/html; charset=utf-8' }),
})

/** A chat log also starts with what looks like a tag, as in `<ada> hello`. That has no attribute and is never closed. */
function isHtml(text: string): boolean {
  if (DOCUMENT_START.test(text)) return true
  const [, name, attributes] = FIRST_TAG.exec(text) ?? []
  if (!name) return false
  return (
    Boolean(attributes?.includes('=')) ||
    text.toLowerCase().includes(`</${name.toLowerCase()}>`) ||
    /^<\w+><[a-z]\w*[\s>]/i.test(text)
  )
}

/** Whether a text holds something to preview, and is not just a piece of a link. */
export const isWholeInput = (text: string): boolean =>
  parseInputs(text).some(({ bytes, link = '' }) => bytes || BARE_LINK.test(link))

/**
 * Parses typed or pasted text. A single word, or each host in a list of hosts, counts as a link even without a scheme.
 */
export function parseInputs(typed: string): PreviewInput[] {
  const text = typed.trim()
  if (isHtml(text)) return [htmlInput(text)]
  const word = trimPastedLink(text)
  const links = [...new Map([...linksInText(text)].map((link) => [webUrl(link)?.href, link])).values()]
  if (!/\s/.test(word) && links.length <= 1 && word.startsWith(links[0] ?? '')) return word ? [{ link: word }] : []
  const words = [...new Set(text.split(/\s+/))]
  const isList = words.length > links.length && words.every((each) => BARE_LINK.test(each.slice(0, 300)))
  return (isList ? words : links).map((link) => ({ link }))
}

/** A file's name is sent as its URL, because the name may be the only source for a title. */
export async function requestPreview({ link, bytes }: PreviewInput, options: ApiRequestOptions): Promise<Preview> {
  if (!bytes) return previewLink(link, options)
  await checkUpload(bytes)
  return previewBytes(bytes, link ?? `file:///${encodeURIComponent(bytes.name)}`, options)
}

/** An uploaded file has no URL, so its card shows or plays it from a local object URL. */
export function withLocalMedia(preview: Preview, { bytes }: PreviewInput, signal: AbortSignal): Preview {
  const { kind } = preview
  const isMedia = kind === 'image' || kind === 'video' || kind === 'audio'
  if (!bytes || !isMedia || preview.mime.includes('html')) return preview
  const url = URL.createObjectURL(new Blob([bytes], { type: preview.mime }))
  signal.addEventListener('abort', () => URL.revokeObjectURL(url))
  return { ...preview, [kind]: { ...preview[kind], url } }
}
