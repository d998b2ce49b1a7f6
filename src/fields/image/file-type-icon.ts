import type { Media } from '../../model/media.ts'
import { declaredTitles } from '../../readers/html/layout/main-heading.ts'
import type { Page } from '../../readers/html/page.ts'
import { anyWord, pattern } from '../../text/patterns.ts'

const FORMAT = anyWord('pdf docx? xlsx? pptx? od[tsp] rtf txt csv epub zip rar mp[34] ogg wav exe')
const KIND = anyWord(`file folder document doc text audio video image archive spreadsheet presentation word excel
  powerpoint unknown generic`)
const FILLER = anyWord(
  String.raw`icons? ico file type mime application content page white x large small big \d{1,4}(?:x\d{0,4}|px)?`,
)
const nameOf = (word: string): string =>
  String.raw`/(?:${FILLER}[-_.@]?){0,4}${word}(?:[-_.@]?(?:${FILLER}|${KIND})){0,4}\.(?:png|gif|svg|webp)$`

/** Icon sets keep these icons in folders of their own. Google Drive serves them by media type. */
const ICON_SET =
  /\/(?:file[-_]?(?:type)?[-_]?icons?|(?:file|mime|item)[-_]?types?|mime[-_]?icons?)[/_-]|\/\d+\/type\/\w+\//i
const FORMAT_NAME = pattern('i')`${nameOf(FORMAT)}`
const KIND_NAME = pattern('i')`${nameOf(KIND)}`
const MIN_CARD_WIDTH = 600

/** Whether an image only shows the type of a file, as on a download page or in a list of attachments. */
export function isFileTypeIcon({ url, width = 0 }: Media, page: Page | undefined): boolean {
  const path = url.replace(/[?#].*/s, '').slice(-200)
  const isIcon =
    ICON_SET.test(path) ||
    (/icon/i.test(path)
      ? FORMAT_NAME.test(path) || KIND_NAME.test(path)
      : width < MIN_CARD_WIDTH && FORMAT_NAME.test(path))
  // A page that offers an icon should show it.
  return isIcon && !(page && declaredTitles(page).some((title) => title.includes('icon')))
}
