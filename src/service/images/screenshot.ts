import type { Served } from '../../cache/previews.ts'
import { DescryError } from '../../model/errors.ts'
import type { Media } from '../../model/media.ts'
import type { Preview } from '../../model/preview.ts'
import type { CallerOptions } from '../http/parameters.ts'
import { Problem } from '../http/problem.ts'
import type { Service } from '../service.ts'

export interface Screenshot {
  served: Served
  image: Media
  mime: string
  bytes: Buffer
}

function whyNone({ warnings, wall, mime }: Preview): Error {
  for (const { code, message } of warnings) {
    if (code === 'timeout' || code === 'network' || code === 'missing_dependency') return new DescryError(code, message)
    if (code === 'screenshot' || code === 'render') return new Problem(422, 'no_screenshot', message)
  }
  const reason = wall
    ? `The site served a wall (${wall}) in place of the page.`
    : `A file of type ${mime} has no picture.`
  return new Problem(422, 'no_screenshot', reason)
}

/** The picture of a page, a PDF or a video, whatever image it names itself. Refused unless rendering is allowed. */
export async function screenshotOf(service: Service, link: string, options: CallerOptions = {}): Promise<Screenshot> {
  const asked = { ...options, fields: ['image'], include: ['screenshot', 'sources'], overrides: {}, data: {} }
  const served = await service.preview(link, asked, { own: { screenshotFirst: true } })
  const { image, sources } = served.preview
  const [, mime, base64] = /^data:([^;]+);base64,(.*)/s.exec(image?.url ?? '') ?? []
  if (!image || !mime || !base64 || sources?.image?.source !== 'screenshot') throw whyNone(served.preview)
  return { served, image, mime, bytes: Buffer.from(base64, 'base64') }
}
