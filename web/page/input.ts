import type { Preview } from '../../src/model/preview.ts'
import { linksInText } from '../../src/text/links/in-text.ts'
import { trimPastedLink, webUrl } from '../../src/text/links/parse.ts'
import { type ApiRequestOptions, previewBytes, previewLink } from './api.ts'

/** One input to preview: a link, or the bytes of a file, a sample or pasted HTML. */
export type PreviewInput = { link: string; bytes?: undefined } | { link?: string; bytes: File }

const BEGINS_WITH_TAG = /^<(?:[!?]|[a-z][a-z\d-]*[\s/>])/i
const BARE_LINK = /^(?:https?:\/\/|(?:[\w-]+\.)+[a-z]{2,}(?:[/:?#]|$))/i

export const htmlFile = (html: string): File => new File([html], 'page.html', { type: 'text/html; charset=utf-8' })

/**
 * Parses typed or pasted text. A single word, or each host in a list of hosts, counts as a link even without a scheme.
 */
export function parseInputs(typed: string): PreviewInput[] {
  const text = typed.trim()
  if (BEGINS_WITH_TAG.test(text)) return [{ bytes: htmlFile(text) }]
  const word = trimPastedLink(text)
  const links = [...new Map([...linksInText(text)].map((link) => [webUrl(link)?.href, link])).values()]
  if (!/\s/.test(word) && links.length <= 1 && word.startsWith(links[0] ?? '')) return word ? [{ link: word }] : []
  const words = [...new Set(text.split(/\s+/))]
  const isList = words.length > links.length && words.every((each) => BARE_LINK.test(each.slice(0, 300)))
  return (isList ? words : links).map((link) => ({ link }))
}

/** A file's name is sent as its URL, because the name may be the only source for a title. */
export function requestPreview({ link, bytes }: PreviewInput, options: ApiRequestOptions): Promise<Preview> {
  if (!bytes) return previewLink(link, options)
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
