import { words } from '../../text/patterns.ts'
import type { Site } from './table/site.ts'

const DOMAIN_SUFFIXES = words(`com ae at be ca ch cl co.id co.il co.in co.jp co.kr co.nz co.th co.uk co.za com.ar
  com.au com.br com.co com.eg com.hk com.mx com.my com.ng com.pe com.ph com.pk com.sa
  com.sg com.tr com.tw com.ua com.vn cz de dk es fi fr gr hu ie it nl no pl pt ro ru se sk`)
const MAPS = String.raw`^https?://(?:(?:www\.)?google\.[a-z.]+/maps|maps\.google\.[a-z.]+(?:/maps)?)`
const POINT = String.raw`-?\d{1,3}\.\d+,-?\d{1,3}\.\d+`
const STATIC_MAPS = 'https://maps.googleapis.com/maps/api/staticmap?size=640x360&scale=2'

const staticMap = (marker: string): string => `${STATIC_MAPS}&markers=${marker}&zoom={zoom?}&key={googleMapsKey}`

export const googleMaps: Site = {
  name: 'Google Maps',
  icon: '⌖',
  color: '#34A853',
  domains: [...DOMAIN_SUFFIXES.map((suffix) => `google.${suffix}`), 'maps.app.goo.gl'],
  hasOtherNames: true,
  shareLinks: { 'maps.app.goo.gl/*': 'Map', 'goo.gl/maps/*': 'Map' },
  links: {
    'maps-custom': {
      kind: 'Map',
      extractors: [String.raw`${MAPS}/d/(?:u/\d+/)?(?:viewer|edit|embed)\?(?:[^#]*&)?mid=([\w.-]+)`],
      idValidator: String.raw`^[\w.-]+$`,
      deepLink: 'https://www.google.com/maps/d/viewer?mid={id}',
      webLink: 'https://www.google.com/maps/d/viewer?mid={id}',
      title: 'Map',
      player: {
        src: 'https://www.google.com/maps/d/embed?mid={id}',
        width: 640,
        height: 480,
        needs: ['fullscreen', 'storage'],
      },
      samples: { 'https://www.google.com/maps/d/u/0/viewer?hl=en&mid=1aB-c_D': '1aB-c_D' },
    },
    'maps-place': {
      kind: 'Place',
      extractors: [
        `${MAPS}/(?:place|search)/(?!data=)([^/?#@][^/?#]*)`,
        String.raw`${MAPS}(?:/search|/place|/dir)?/?\?(?:[^#]*&)?(?:q|query|destination|daddr)=(?!place_id)([^&#]+)`,
        `${MAPS}(?:/place/)?/@(${POINT})`,
        String.raw`${MAPS}/?\?(?:[^#]*&)?ll=(${POINT})`,
      ],
      idValidator: '^[^?#]+$',
      deepLink: 'comgooglemaps://?q={id}',
      webLink: 'https://www.google.com/maps/search/?api=1&query={id}',
      params: {
        latitude: String.raw`!3d(-?\d+\.\d+)!4d`,
        longitude: String.raw`!4d(-?\d+\.\d+)`,
        centre: `/@(${POINT})`,
        zoom: String.raw`(?:/@[\d.,-]{1,60},(?=[\d.]+z)|[?&]z=)(\d{1,2})`,
      },
      player: {
        src: 'https://maps.google.com/maps?q={id}&ll={centre?}&z={zoom?}&output=embed',
        width: 640,
        height: 480,
        needs: ['fullscreen'],
      },
      thumbnail: {
        url: ['{latitude},{longitude}', '{centre}', '{id}'].map(staticMap),
        width: 1280,
        height: 720,
        beatsPage: true,
      },
      fields: { title: [{ from: '{id}' }] },
      samples: {
        'https://www.google.com/maps/place/Eiffel+Tower/@48.858,2.291,17z/data=!8m2!3d48.858!4d2.294?entry=ttu':
          'Eiffel+Tower',
        'https://www.google.de/maps/search/?api=1&query=K%C3%B6lner%20Dom': 'K%C3%B6lner%20Dom',
        'https://maps.google.com/?q=50.1,-5.5': '50.1,-5.5',
        'https://www.google.co.uk/maps/@51.5007,-0.1246,15z': '51.5007,-0.1246',
      },
    },
  },
}
