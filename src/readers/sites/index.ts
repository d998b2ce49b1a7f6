import { airtable } from './airtable.ts'
import { amazon } from './amazon.ts'
import { appleMusic } from './apple-music.ts'
import { applePodcasts } from './apple-podcasts.ts'
import { arxiv } from './arxiv.ts'
import { asciinema } from './asciinema.ts'
import { bilibili } from './bilibili.ts'
import { bluesky } from './bluesky.ts'
import { canva } from './canva.ts'
import { codepen } from './codepen.ts'
import { codesandbox } from './codesandbox.ts'
import { dailymotion } from './dailymotion.ts'
import { deezer } from './deezer.ts'
import { discord } from './discord.ts'
import { discourse } from './discourse.ts'
import { doi } from './doi.ts'
import { facebook } from './facebook.ts'
import { figma } from './figma.ts'
import { flickr } from './flickr.ts'
import { giphy } from './giphy.ts'
import { github } from './github.ts'
import { googleCalendar } from './google-calendar.ts'
import { googleDocs } from './google-docs.ts'
import { googleDrive } from './google-drive.ts'
import { googleMaps } from './google-maps.ts'
import { googlePlay } from './google-play.ts'
import { hackerNews } from './hacker-news.ts'
import { imgur } from './imgur.ts'
import { instagram } from './instagram.ts'
import { internetArchive } from './internet-archive.ts'
import { jsfiddle } from './jsfiddle.ts'
import { kick } from './kick.ts'
import { kickstarter } from './kickstarter.ts'
import { lemmy } from './lemmy.ts'
import { linkedin } from './linkedin.ts'
import { loom } from './loom.ts'
import { mastodon } from './mastodon.ts'
import { miro } from './miro.ts'
import { niconico } from './niconico.ts'
import { notion } from './notion.ts'
import { openStreetMap } from './openstreetmap.ts'
import { pastebin } from './pastebin.ts'
import { peertube } from './peertube.ts'
import { pinterest } from './pinterest.ts'
import { pubmed } from './pubmed.ts'
import { reddit } from './reddit.ts'
import { scienceDirect } from './sciencedirect.ts'
import { snapchat } from './snapchat.ts'
import { soundcloud } from './soundcloud.ts'
import { spotify } from './spotify.ts'
import { stackExchange } from './stack-exchange.ts'
import { stackblitz } from './stackblitz.ts'
import { steam } from './steam.ts'
import type { Site } from './table/site.ts'
import { ted } from './ted.ts'
import { telegram } from './telegram.ts'
import { tenor } from './tenor.ts'
import { threads } from './threads.ts'
import { tidal } from './tidal.ts'
import { tiktok } from './tiktok.ts'
import { trello } from './trello.ts'
import { tumblr } from './tumblr.ts'
import { twitch } from './twitch.ts'
import { typeform } from './typeform.ts'
import { vimeo } from './vimeo.ts'
import { vk } from './vk.ts'
import { whatsapp } from './whatsapp.ts'
import { wikipedia } from './wikipedia.ts'
import { x } from './x.ts'
import { youku } from './youku.ts'
import { youtube } from './youtube.ts'

/** The built-in sites, in the order in which they are matched and listed. */
export const SITES: readonly Site[] = [
  youtube,
  vimeo,
  dailymotion,
  tiktok,
  twitch,
  ted,
  bilibili,
  niconico,
  vk,
  kick,
  loom,
  peertube,
  youku,
  spotify,
  appleMusic,
  applePodcasts,
  soundcloud,
  tidal,
  deezer,
  x,
  instagram,
  facebook,
  threads,
  bluesky,
  mastodon,
  reddit,
  hackerNews,
  stackExchange,
  discourse,
  pinterest,
  lemmy,
  linkedin,
  snapchat,
  tumblr,
  flickr,
  giphy,
  tenor,
  imgur,
  kickstarter,
  telegram,
  whatsapp,
  discord,
  github,
  codepen,
  codesandbox,
  jsfiddle,
  stackblitz,
  pastebin,
  asciinema,
  googleDocs,
  googleDrive,
  googleCalendar,
  notion,
  airtable,
  trello,
  typeform,
  figma,
  miro,
  canva,
  googleMaps,
  openStreetMap,
  wikipedia,
  internetArchive,
  arxiv,
  pubmed,
  doi,
  scienceDirect,
  amazon,
  googlePlay,
  steam,
]
