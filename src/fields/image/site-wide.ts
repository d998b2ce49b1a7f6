import type { Media } from '../../model/media.ts'
import { Role } from '../../readers/html/collect/roles.ts'
import { declaredTitles } from '../../readers/html/layout/main-heading.ts'
import { hasHomePageCard, isHomePage } from '../../readers/html/layout/site.ts'
import { isProfile } from '../../readers/html/layout/subjects.ts'
import { jsonLdThings } from '../../readers/html/metadata/schema.ts'
import { type Page, perPage, perText } from '../../readers/html/page.ts'
import { anyWord, pattern } from '../../text/patterns.ts'
import { imagesIn } from '../shared/media.ts'

const GENERIC_WORD = anyWord(`default fallback placeholder generic standard favicon avatar no-?(?:image|photo|pic)
  (?:site|app|touch)-?icon icon`)
const GENERIC_NAME = pattern('i')`(?<![a-z])${GENERIC_WORD}(?![a-z])|(?<!cata|dia|ana|epi|[a-z]o)logo(?!s?[a-z])`
/** In these paths, "default" names an image size or a Drupal site, so it does not mark a generic image. */
const HARMLESS_DEFAULT =
  /sites\/default|[-_](?:c|large|medium|thickbox|home)[-_]default|(?:hq|mq|sd|maxres|\/0\/)default/gi
const GENERIC_FOLDER = /\/(?:avatars?|logos?|(?:fav)?icons?|wp-content\/themes)\/|^https?:\/\/[^/]*gravatar\./i
const SIZE_SUFFIX = /(?:[-_]\d{2,4}x\d{2,4}|-scaled|@\dx)*\.\w{3,4}$/
const MASTHEAD_IMAGES = 4
const MIN_OWN_SIDE = 200

function fileNameOf(url: string): string {
  const path = url.replace(/[?#].*/s, '').slice(-200)
  return path.slice(path.lastIndexOf('/') + 1)
}

/**
 * Returns a key that is the same for every size of an image: its file name without the size suffix. A short or plain
 * name could belong to any image, so the whole URL is used then.
 */
function imageKey(url: string): string {
  const name = fileNameOf(url).replace(SIZE_SUFFIX, '')
  return name.length >= 8 && /[^a-z]/.test(name) && name !== fileNameOf(url) ? name : url
}

/** The keys of the site's logos and icons, and of the authors' portraits. */
const siteImageKeys = perPage((page): Set<string> => {
  const things = jsonLdThings(page).slice(0, 30)
  const logos = [...things, ...things.flatMap((thing) => thing.things('publisher'))].flatMap((thing) =>
    imagesIn(thing, 'logo'),
  )
  const portraits = things.flatMap((thing) => thing.things('author')).flatMap((author) => imagesIn(author, 'image'))
  const icons = page.found.links.filter(({ rels }) => rels.some((rel) => rel.includes('icon')))
  const shown = page.found.images
    .slice(0, MASTHEAD_IMAGES)
    .filter(({ region }) => region.closest(Role.logo)?.length === 0)
  const urls = [
    ...[...logos, ...portraits].map((image) => image?.url),
    ...icons.map(({ href }) => href),
    ...shown.map(({ src }) => src?.value),
  ]
  return new Set(urls.flatMap((url) => (url ? imageKey(url) : [])))
})

const isSiteWideUrl = perText(perPage, (url, page): boolean => {
  if (siteImageKeys(page).has(imageKey(url))) return true
  if (page.meta('og:image')[0] === url && hasHomePageCard(page) && !/\/20\d\d\//.test(url)) return true
  const checkedUrl = url.slice(0, 500).replace(HARMLESS_DEFAULT, '')
  const [word] = GENERIC_NAME.exec(fileNameOf(checkedUrl)) ?? []
  // A page about a logo may well show one, so the word does not count if the title has it too.
  if (word) return !declaredTitles(page).some((title) => title.includes(word.toLowerCase()))
  return GENERIC_FOLDER.test(checkedUrl)
})

/** Whether a declared image represents the site or the author, and so would be the same on their other pages. */
export function isSiteWideImage({ url, width, height }: Media, page: Page): boolean {
  if (isHomePage(page.url) || isProfile(page)) return false
  return Boolean(width && height && Math.max(width, height) < MIN_OWN_SIDE) || isSiteWideUrl(url, page)
}
