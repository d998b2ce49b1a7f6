import { webUrl } from '../text/links/parse.ts'
import { matchLink } from './sites/table/match.ts'
import { builtInTable, isBuiltInHost } from './sites/table/table.ts'
import { permalinkOf } from './sites/table/templates.ts'

/** Players such as Embedly's, SoundCloud's and Facebook's take the address of their page in one of these parameters. */
const PAGE_PARAMETERS = ['url', 'href']

/** Returns the page that a frame shows, and a name for it. A frame that the sites' table does not know is its own page. */
export function pageOfFrame(frame: URL): { url: string; label: string } {
  const inner = PAGE_PARAMETERS.map((name) => webUrl(frame.searchParams.get(name) ?? undefined)).find(Boolean)
  for (const url of inner ? [frame, inner] : [frame]) {
    const match = isBuiltInHost(url) ? matchLink(builtInTable(), url) : undefined
    if (!match) continue
    const { name, kind = '' } = match.entry
    const start = match.values.start && match.values.start !== '0' ? match.values.start : undefined
    const page = permalinkOf(match)
    return {
      url: start ? `${page}${page.includes('?') ? '&' : '#'}t=${start}` : page,
      label: `${name} ${kind.toLowerCase()}`.trim(),
    }
  }
  const url = inner && frame.hostname.endsWith('.embedly.com') ? inner : frame
  return { url: url.href, label: `Embedded content from ${url.hostname.replace(/^www\./, '')}` }
}
