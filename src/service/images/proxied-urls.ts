import type { FastifyRequest } from 'fastify'
import type { Settings } from '../../model/options/index.ts'
import type { Preview } from '../../model/preview.ts'
import { publicUrl } from '../http/replies.ts'
import type { Service } from '../service.ts'
import { canScale } from './convert.ts'

/** Returns the extra settings for a preview with proxied images. Without sharp, the proxy cannot serve SVG. */
export const imageProxySettings = async (isProxied: boolean): Promise<Partial<Settings> | undefined> =>
  isProxied && !(await canScale()) ? { rasterOnly: true } : undefined

/** Returns a signed `/v1/image` URL, which serves the image without an API key, scaled down to fit `size`. */
export function proxiedImageUrl(
  service: Service,
  request: FastifyRequest,
  url: string,
  size: { width?: number; height?: number } = {},
): string {
  if (!/^https?:/.test(url)) return url
  const query = new URLSearchParams({ url, signature: service.signer.sign(url) })
  for (const [name, pixels] of Object.entries(size)) if (pixels) query.set(name, String(pixels))
  return `${publicUrl(service, request)}/v1/image?${query}`
}

/** Returns the preview with its image and icon URLs replaced by signed proxy URLs. */
export function withProxiedImages(service: Service, request: FastifyRequest, preview: Preview): Preview {
  const proxied = (url: string): string => proxiedImageUrl(service, request, url)
  const { image, icon, archive } = preview
  return {
    ...preview,
    image: image && { ...image, url: proxied(image.url) },
    icon: icon && { ...icon, url: proxied(icon.url) },
    archive: archive && {
      ...archive,
      icon: archive.icon && proxied(archive.icon),
      originalIcon: archive.originalIcon && proxied(archive.originalIcon),
    },
  }
}
