import { amazon } from './amazon.ts'
import { appleMusic } from './apple-music.ts'
import { applePodcasts } from './apple-podcasts.ts'
import { bluesky } from './bluesky.ts'
import { dailymotion } from './dailymotion.ts'
import { discord } from './discord.ts'
import { facebook } from './facebook.ts'
import { flickr } from './flickr.ts'
import { giphy } from './giphy.ts'
import { github } from './github.ts'
import { googleMaps } from './google-maps.ts'
import { imgur } from './imgur.ts'
import { instagram } from './instagram.ts'
import { kickstarter } from './kickstarter.ts'
import { linkedin } from './linkedin.ts'
import { pinterest } from './pinterest.ts'
import { reddit } from './reddit.ts'
import { snapchat } from './snapchat.ts'
import { soundcloud } from './soundcloud.ts'
import { spotify } from './spotify.ts'
import type { Site } from './table/site.ts'
import { ted } from './ted.ts'
import { telegram } from './telegram.ts'
import { threads } from './threads.ts'
import { tiktok } from './tiktok.ts'
import { tumblr } from './tumblr.ts'
import { twitch } from './twitch.ts'
import { vimeo } from './vimeo.ts'
import { whatsapp } from './whatsapp.ts'
import { x } from './x.ts'
import { youtube } from './youtube.ts'

/** In the order in which they are tried, and shown. */
export const SITES: readonly Site[] = [
  youtube,
  vimeo,
  dailymotion,
  tiktok,
  twitch,
  ted,
  spotify,
  appleMusic,
  applePodcasts,
  soundcloud,
  x,
  instagram,
  facebook,
  threads,
  bluesky,
  reddit,
  pinterest,
  linkedin,
  snapchat,
  tumblr,
  flickr,
  giphy,
  imgur,
  kickstarter,
  telegram,
  whatsapp,
  discord,
  github,
  googleMaps,
  amazon,
]
