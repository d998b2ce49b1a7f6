import { previewWith } from './providers.ts'

export const WATCH = 'https://www.youtube.com/watch'
export const VIDEO = `${WATCH}?v=aqz-KE-bpKQ`
export const YOUTUBE = 'https://www.youtube.com/oembed'
export const LINK = 'https://tidecast.example/v/7'
export const API = 'https://api.tidecast.example/oembed'
export const PAGE = '<title>Spring tides</title>'
export const FRAME = '<iframe src="https://play.example/7" width="400" height="300"></iframe>'
export const REPLY = {
  version: '1.0',
  type: 'video',
  title: 'Waves',
  author_name: 'Ada Keeper',
  html: FRAME,
  width: 400,
  height: 300,
}
export const discoveryLink = (href = API, type = 'application/json+oembed') =>
  `<link rel="alternate" type="${type}" href="${href}">`
export const never = () => new Promise(() => {})
export const known = (reply, options) =>
  previewWith(LINK, { [LINK]: PAGE, [API]: reply }, { oembedEndpoint: API, ...options })
export const discovered = (reply, options) =>
  previewWith(LINK, { [LINK]: PAGE + discoveryLink(), [API]: reply }, options)
