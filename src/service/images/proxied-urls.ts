import type { FastifyRequest } from 'fastify'
import type { Settings } from '../../model/options/index.ts'
import type { Post, Preview } from '../../model/preview.ts'
import { publicUrl } from '../http/replies.ts'
import type { Service } from '../service.ts'
import { canScale } from './convert.ts'
import { mapContentImages, mapEmbedImages } from './in-markup.ts'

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
  if (!/^https?:/i.test(url)) return url
  const query = new URLSearchParams({ url, signature: service.signer.sign(url) })
  for (const [name, pixels] of Object.entries(size)) if (pixels) query.set(name, String(pixels))
  return `${publicUrl(service, request)}/v1/image?${query}`
}

/** Returns the preview with the URL of every image replaced by a signed proxy URL. */
export function withProxiedImages(service: Service, request: FastifyRequest, preview: Preview): Preview {
  const proxied = (url: string): string => proxiedImageUrl(service, request, url)
  const proxiedPost = ({ author, text, images, quote }: Post): Post => ({
    author: { ...author, avatar: author.avatar && proxied(author.avatar) },
    text,
    images: images.map((each) => ({ ...each, url: proxied(each.url) })),
    quote: quote && proxiedPost(quote),
  })
  const { image, icon, archive, post, content, embed, oembed } = preview
  return {
    ...preview,
    image: image && { ...image, url: proxied(image.url) },
    icon: icon && { ...icon, url: proxied(icon.url) },
    archive: archive && {
      ...archive,
      icon: archive.icon && proxied(archive.icon),
      originalIcon: archive.originalIcon && proxied(archive.originalIcon),
    },
    post: post && proxiedPost(post),
    content: content && mapContentImages(content, proxied),
    embed: embed && {
      ...embed,
      html: mapEmbedImages(embed.html, proxied),
      src: embed.src && embed.html.startsWith('<img') ? proxied(embed.src) : embed.src,
    },
    oembed: oembed && {
      ...oembed,
      ...(oembed.type === 'photo' && { url: proxied(oembed.url) }),
      thumbnail_url: oembed.thumbnail_url && proxied(oembed.thumbnail_url),
    },
  }
}
