import type { FastifyRequest } from 'fastify'
import type { CachedPreview } from '../../cache/previews.ts'
import { DescryError } from '../../model/errors.ts'
import type { Media } from '../../model/media.ts'
import type { Preview } from '../../model/preview.ts'
import type { CallerOptions } from '../http/parameters.ts'
import { badRequest, Problem } from '../http/problem.ts'
import { publicUrl } from '../http/replies.ts'
import type { Service } from '../service.ts'

export const CAPTURE_KINDS = ['screenshot', 'pdf'] as const

export type CaptureKind = (typeof CAPTURE_KINDS)[number]

/** A link as a browser shows or prints it. */
export interface Capture {
  kind: CaptureKind
  link: string
  served: CachedPreview
  /** Its address holds the file. */
  media: Media
  mime: string
  bytes: Buffer
  /** It was made with the caller's own headers or language, which no address that others may see can carry. */
  isPrivate: boolean
}

function whyNone(kind: CaptureKind, { warnings, wall, mime }: Preview): Error {
  for (const { code, message } of warnings) {
    if (code === 'timeout' || code === 'network' || code === 'missing_dependency') return new DescryError(code, message)
    if (code === 'screenshot' || code === 'render') return new Problem(422, 'no_screenshot', message)
  }
  const reason = wall
    ? `The site served a wall (${wall}) in place of the page.`
    : `A file of type ${mime} ${kind === 'pdf' ? 'cannot be printed' : 'has no picture'}.`
  return new Problem(422, 'no_screenshot', reason)
}

/** Refuses by name, before anything is fetched. */
export function assertCaptureAllowed({ settings, settingsFor }: Service, kind: CaptureKind): void {
  if (!settings.allowRender && !settingsFor().render && !settingsFor().include.includes('screenshot'))
    throw badRequest(`"${kind}" needs rendering, which is off on this service. Its operator can pass --allow-render.`)
}

/** Of a page, whatever image it names itself, and a screenshot also of a PDF or a video. */
export async function takeCapture(
  service: Service,
  kind: CaptureKind,
  link: string,
  options: CallerOptions = {},
): Promise<Capture> {
  const asked = { ...options, fields: ['image'], include: ['screenshot', 'sources'], overrides: {}, data: {} }
  const served = await service.preview(link, asked, {
    internalSettings: { screenshotFirst: true, printsPdf: kind === 'pdf' || undefined },
  })
  const { image, sources, data } = served.preview
  const screenshot = sources?.image?.source === 'screenshot' ? image : undefined
  const media = kind === 'pdf' ? (data?.pdf as Media | undefined) : screenshot
  const [, mime, base64] = /^data:([^;]+);base64,(.*)/s.exec(media?.url ?? '') ?? []
  if (!media || !mime || !base64) throw whyNone(kind, served.preview)
  const isCallers = served.isPrivate || options.headers !== undefined || options.language !== undefined
  return { kind, link, served, media, mime, bytes: Buffer.from(base64, 'base64'), isPrivate: isCallers }
}

/** Unlike what is signed for an image, it never begins with a scheme. */
export const captureTextToSign = (kind: CaptureKind, link: string): string => `${kind} ${link}`

/** The address at which the service gives a capture to anyone. */
export function captureUrl(
  service: Service,
  request: FastifyRequest,
  { kind, link, media, isPrivate: isCallers }: Capture,
): string {
  if (isCallers) return media.url
  const query = new URLSearchParams({
    url: link,
    as: kind,
    signature: service.signer.sign(captureTextToSign(kind, link)),
  })
  return `${publicUrl(service, request)}/v1/capture?${query}`
}
