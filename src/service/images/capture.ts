import type { FastifyRequest } from 'fastify'
import type { CachedPreview } from '../../cache/previews.ts'
import { DescryError } from '../../model/errors.ts'
import type { Media } from '../../model/media.ts'
import { createPlan } from '../../model/plan.ts'
import type { Preview } from '../../model/preview.ts'
import type { CallerOptions } from '../http/parameters.ts'
import { badRequest, Problem } from '../http/problem.ts'
import { publicUrl } from '../http/replies.ts'
import type { Service } from '../service.ts'

export const CAPTURE_KINDS = ['screenshot', 'pdf'] as const

export type CaptureKind = (typeof CAPTURE_KINDS)[number]

/** A screenshot or a PDF print of a link. */
export interface Capture {
  kind: CaptureKind
  link: string
  served: CachedPreview
  /** Its `url` is a `data:` URL that holds the file. */
  media: Media
  mime: string
  bytes: Buffer
  /** Whether it was made with the caller's own headers or language, which a public URL must not carry. */
  isPrivate: boolean
}

/** A capture that is missing for one of these reasons fails with the same code. */
const ERROR_CODES = ['timeout', 'network', 'missing_dependency', 'internal'] as const

function missingCaptureError(kind: CaptureKind, { warnings, wall, mime }: Preview): Error {
  for (const { code, message } of warnings) {
    const errorCode = ERROR_CODES.find((each) => each === code)
    if (errorCode) return new DescryError(errorCode, message)
    if (code === 'screenshot' || code === 'render') return new Problem(422, 'no_screenshot', message)
  }
  const reason = wall
    ? `The site served a wall (${wall}) in place of the page.`
    : `A file of type ${mime} ${kind === 'pdf' ? 'cannot be printed' : 'has no picture'}.`
  return new Problem(422, 'no_screenshot', reason)
}

/** Throws before anything is fetched if rendering is off, with a message that names the kind of capture. */
export function assertCaptureAllowed({ settings, settingsFor }: Service, kind: CaptureKind): void {
  if (!settings.allowRender && !createPlan(settingsFor()).mayUseBrowser)
    throw badRequest(`"${kind}" needs rendering, which is off on this service. Its operator can pass --allow-render.`)
}

/** Captures a page even if it has an image of its own. A screenshot can also be taken of a PDF or a video. */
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
  if (!media || !mime || !base64) throw missingCaptureError(kind, served.preview)
  const isPrivate = served.isPrivate || options.headers !== undefined || options.language !== undefined
  return { kind, link, served, media, mime, bytes: Buffer.from(base64, 'base64'), isPrivate }
}

/** This text never begins with a scheme, so its signature cannot be reused as an image's. */
export const captureTextToSign = (kind: CaptureKind, link: string): string => `${kind} ${link}`

/** Returns the signed URL at which anyone can get the capture. */
export function captureUrl(
  service: Service,
  request: FastifyRequest,
  { kind, link, media, isPrivate }: Capture,
): string {
  if (isPrivate) return media.url
  const query = new URLSearchParams({
    url: link,
    as: kind,
    signature: service.signer.sign(captureTextToSign(kind, link)),
  })
  return `${publicUrl(service, request)}/v1/capture?${query}`
}
