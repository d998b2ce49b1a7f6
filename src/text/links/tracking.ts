import { anyWord, pattern } from '../patterns.ts'

const CLICK_ID = anyWord(`(?:fb|g|d|ms|msc|y|ys|tw|tt)clid msclkid gclsrc [gw]braid gad_(?:source|campaignid) srsltid
  igsh(?:id)? mibextid li_fat_id irclickid rb_clickid epik twsrc`)
const CAMPAIGN = anyWord(String.raw`utm_\w+ (?:mtm|pk)_(?:campaign|source|medium|content|kwd|keyword|cid) hsa_\w+
  at_(?:medium|campaign\w*|custom\d|link_\w+|ptr_name|bbc_team|format) wt[._]mc(?:_id)? wt_zmc xtor s_kwcid _openstat
  guccounter guce_referrer(?:_sig)?`)
const MAILER = anyWord(`mc_[ce]id _hs(?:enc|mi) __hs(?:tc|sc|fp) mkt_tok _g[al] vero_(?:id|conv) oly_(?:anon|enc)_id
  ml_subscriber(?:_hash)? ck_subscriber_id _bhlid _kx`)
const TRACKING = pattern('i')`^(?:${CLICK_ID}|${CAMPAIGN}|${MAILER})(?:=|$)`

const onSite = (hosts: string, names: string): [RegExp, RegExp] => [
  pattern()`(?:^|\.)${anyWord(hosts.replaceAll('.', '\\.'))}$`,
  pattern()`^${anyWord(names)}=`,
]

/** Parameters that are for tracking on these sites only. Elsewhere the same names may select the content. */
const TRACKING_ON_SITE = [
  onSite('youtube.com youtu.be spotify.com', 'si feature'),
  onSite('x.com twitter.com', 's t ref_src ref_url'),
  onSite('reddit.com', 'share_id rdt'),
  onSite('linkedin.com', 'trk trackingId lipi rcm'),
  onSite('tiktok.com', 'is_from_webapp sender_device _t _r'),
  onSite('nytimes.com', 'smid smtyp'),
  onSite('amazon.[a-z]{2,3}(?:.[a-z]{2})?', String.raw`ref_? p[df]_rd_\w+ qid sr crid sprefix dib(?:_tag)? content-id`),
]

/** A fragment that share buttons and newsletters add for tracking. */
const TRACKING_FRAGMENT = /^#\??(?:(?:utm_\w+|xtor|echobox|ftag)=|\.[\w-]{9,12}(?:\.\w+)?$)/i

/** Removes tracking parameters from a link. The rest of the query keeps its original order and encoding. */
export function withoutTracking(link: URL): URL {
  // A web archive's URL is left alone. Its query belongs to the captured page, and distinguishes one capture from
  // another.
  if (!(link.search || link.hash) || /\/https?:\//.test(link.pathname)) return link
  const [, siteParameters] = TRACKING_ON_SITE.find(([site]) => site.test(link.hostname)) ?? []
  const parts = link.search.slice(1).split('&')
  const kept = parts.filter((part) => !TRACKING.test(part) && !siteParameters?.test(part))
  const isInFragment = TRACKING_FRAGMENT.test(link.hash)
  if (kept.length === parts.length && !isInFragment) return link
  const bare = new URL(link)
  bare.search = kept.join('&')
  if (isInFragment) bare.hash = ''
  return bare
}
