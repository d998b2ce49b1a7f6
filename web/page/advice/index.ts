import type { Preview, Wall } from '../../../src/model/preview.ts'
import type { ImageMeasurement } from '../../shared/measure-image.ts'
import { type Advice, error } from './advice.ts'
import { checkImage } from './image.ts'
import { checkAttributes, checkUrls } from './markup.ts'
import { checkDescription, checkTitle } from './text.ts'

const WALLS: Record<Wall, [heading: string, remedy: string]> = {
  bot: ['A bot check hides the page', 'Let link-preview agents through, or serve the Open Graph tags with the check.'],
  consent: ['A consent form hides the page', 'Serve the page itself, with the form laid over it.'],
  login: ['A login hides the page', 'Serve a public title and image to readers who are not signed in.'],
  missing: ['A missing page has status 200', 'Return status 404 for a page that does not exist.'],
}

/** Returns the advice for a preview, errors first. A file has no tags to fix, so it gets no advice. */
export function adviceFor(preview: Preview, measure: ImageMeasurement): Advice[] {
  const { raw, wall } = preview
  if (wall) return [error(...WALLS[wall])]
  if (!raw) return []
  const page = { ...preview, raw }
  const all = [
    ...checkAttributes(page),
    ...checkImage(page, measure),
    ...checkTitle(page),
    ...checkDescription(page),
    ...checkUrls(page),
  ]
  return all.sort((a, b) => Number(b.isError) - Number(a.isError))
}
