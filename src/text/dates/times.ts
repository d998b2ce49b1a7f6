import { anyPhrase } from '../languages/phrases.ts'

const ZONES: Record<string, string> = {
  Z: 'Z',
  UT: 'Z',
  UTC: 'Z',
  GMT: 'Z',
  EST: '-05:00',
  EDT: '-04:00',
  CDT: '-05:00',
  MST: '-07:00',
  MDT: '-06:00',
  PST: '-08:00',
  PDT: '-07:00',
  CET: '+01:00',
  MEZ: '+01:00',
  CEST: '+02:00',
  MESZ: '+02:00',
  JST: '+09:00',
  KST: '+09:00',
}

const LEAD_IN = String.raw`(?:T|[A-Z]{3,4}|[\s,|·–—@/-]{1,4}(?:${anyPhrase('beforeTime')}\s)?)`
const CLOCK = /(\d{1,2})[:h](\d\d)(?::(\d\d)([.,]\d{1,9})?)?(?!\d)(?:\s?([ap])(?:\. ?)?m\b\.?)?/.source
const ZONE = /(?:\s?(?:GMT|UTC)?([+-])(\d\d?):?(\d\d)?(?![\d:])|\s?([A-Z]{1,4})\b)?/.source
const BEFORE_CLOCK = `(?: ?(?:(${anyPhrase('pmMarkers')})|(${anyPhrase('amMarkers')})) ?|${LEAD_IN})`
const TIME = new RegExp(`^\\.?${BEFORE_CLOCK}${CLOCK}${ZONE}`, 'i')

export const twoDigits = (value: number | string): string => String(value).padStart(2, '0')

/** Parses the time at the start of a text into an ISO 8601 suffix such as `T09:05Z`. Returns `''` if there is none. */
export function parseLeadingTime(text: string): string {
  const [, pmMarker, amMarker, hours, minutes, seconds, fraction = '', letter, ...zoneParts] = TIME.exec(text) ?? []
  if (!hours || !minutes) return ''
  const [sign, zoneHours, zoneMinutes = '00', zoneName] = zoneParts
  const meridiem = letter ?? (pmMarker && 'p') ?? (amMarker && 'a')
  let hour = Number(hours)
  if (meridiem && hour <= 12) hour = (hour % 12) + (meridiem.toLowerCase() === 'p' ? 12 : 0)
  if (hour > 23 || Number(minutes) > 59 || Number(seconds ?? 0) > 59) return ''

  const hasOffset = sign && zoneHours && Number(zoneHours) <= 14 && Number(zoneMinutes) < 60
  const zone = hasOffset
    ? `${sign}${twoDigits(zoneHours)}:${zoneMinutes}`
    : (ZONES[zoneName?.toUpperCase() ?? ''] ?? '')
  return `T${twoDigits(hour)}:${minutes}${seconds ? `:${seconds}${fraction.replace(',', '.')}` : ''}${zone}`
}
