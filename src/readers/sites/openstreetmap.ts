import type { Site, SiteContext, SiteData } from './table/site.ts'

const [WIDTH, HEIGHT] = [640, 480]
const TILE = 256
const VIEW = String.raw`\d{1,2}/-?\d{1,2}(?:\.\d+)?/-?\d{1,3}(?:\.\d+)?`

/**
 * The embedded map takes a bounding box, but a link has a centre and a zoom level. This computes the box that they
 * show, in the Web Mercator projection.
 */
function read({ key, values }: SiteContext): SiteData | undefined {
  if (!key) return undefined
  const [zoom = 0, latitude = 0, longitude = 0] = (values.id ?? '').split('/').map(Number)
  const radiansPerPixel = (2 * Math.PI) / (TILE * 2 ** zoom)
  const degrees = (radians: number): number => (radians * 180) / Math.PI
  const north = Math.asinh(Math.tan((latitude * Math.PI) / 180))
  const corner = (sign: number): number[] => [
    Math.max(-180, Math.min(180, longitude + degrees((sign * radiansPerPixel * WIDTH) / 2))),
    degrees(Math.atan(Math.sinh(north + (sign * radiansPerPixel * HEIGHT) / 2))),
  ]
  const box = [...corner(-1), ...corner(1)].map((each) => each.toFixed(6)).join(',')
  const { markerLatitude, markerLongitude } = values
  return { params: { box, marker: markerLatitude && markerLongitude && `${markerLatitude},${markerLongitude}` } }
}

export const openStreetMap: Site = {
  name: 'OpenStreetMap',
  icon: '⌖',
  color: '#7EBC6F',
  domains: ['openstreetmap.org', 'osm.org'],
  read,
  shareLinks: { 'osm.org/go/*': 'Map', 'openstreetmap.org/go/*': 'Map' },
  links: {
    'openstreetmap-view': {
      kind: 'Map',
      extractors: [`^/[^#]*#map=(${VIEW})`],
      idValidator: `^${VIEW}$`,
      deepLink: 'geo:{id2},{id3}?z={id1}',
      webLink: 'https://www.openstreetmap.org/#map={id}',
      params: {
        box: String.raw`[?&]bbox=([\d.,%C-]+)`,
        marker: String.raw`[?&]marker=([\d.,%C-]+)`,
        markerLatitude: String.raw`[?&]mlat=(-?[\d.]+)`,
        markerLongitude: String.raw`[?&]mlon=(-?[\d.]+)`,
      },
      title: 'Map of {id2}, {id3}',
      player: {
        src: 'https://www.openstreetmap.org/export/embed.html?bbox={box}&layer=mapnik&marker={marker?}',
        width: WIDTH,
        height: HEIGHT,
        needs: [],
      },
      samples: { 'https://www.openstreetmap.org/?mlat=50.1&mlon=-5.5#map=15/50.1/-5.5&layers=C': '15/50.1/-5.5' },
    },
  },
}
