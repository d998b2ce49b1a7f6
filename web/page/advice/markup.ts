import { webUrl } from '../../../src/text/links/parse.ts'
import { type Advice, error, metaTag, type PagePreview, quote, tagValue } from './advice.ts'

const URL_TAGS = ['og:image', 'og:image:url', 'og:image:secure_url', 'twitter:image', 'og:url', 'og:video', 'og:audio']
const META_TAG = /<meta\s(?:"[^"]*"|'[^']*'|[^"'<>])*>/gi

export function* checkUrls({ url, raw, sources }: PagePreview): Generator<Advice> {
  const unusable = sources?.image?.lost.filter(({ reason }) => reason === 'not a usable value') ?? []
  for (const name of URL_TAGS) {
    const value = tagValue(raw, name)
    // A value such as `undefined` is not a path, and has been reported as rejected.
    if (!value || /^[a-z][a-z\d+.-]*:/i.test(value) || unusable.some(({ source }) => source === name)) continue
    const absolute = webUrl(value, raw.base ?? url)?.href ?? 'https://…'
    const remedy = `Many apps cannot follow ${quote(value)}. Use an absolute URL.`
    yield error(`${name} is a relative URL`, remedy, metaTag(name, absolute))
  }
}

/** Descry reads `value=` like `content=`, so only the HTML itself shows this mistake. */
export function* checkAttributes({ body = '', raw }: PagePreview): Generator<Advice> {
  const candidates = body.match(META_TAG)?.filter((tag) => /\svalue\s*=/i.test(tag)) ?? []
  const { head } = new DOMParser().parseFromString(candidates.join(''), 'text/html')
  const mistaken = new Map<string, string>()
  for (const meta of head.querySelectorAll('meta[value]:not([content])')) {
    const name = (meta.getAttribute('property') ?? meta.getAttribute('name') ?? '').toLowerCase()
    const value = meta.getAttribute('value')?.trim() ?? ''
    // The comparison leaves out a tag that is only quoted in a comment or a script.
    if (/^(?:og:|twitter:|description$)/.test(name) && tagValue(raw, name) === value) mistaken.set(name, value)
  }
  if (mistaken.size === 0) return
  yield error(
    'value= is used in place of content=',
    `Most apps read only the content attribute, so they ignore ${[...mistaken.keys()].join(', ')}.`,
    [...mistaken].map(([name, value]) => metaTag(name, value)).join('\n'),
  )
}
