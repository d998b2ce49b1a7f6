import type { Site } from './table/site.ts'

const EMBED = 'https://calendar.google.com/calendar/embed'
const SOURCE = '[^#]*?[?&]src='

/** Returns a pattern for the nth `src` parameter. A link can overlay several calendars by repeating `src`. */
const nthCalendar = (position: number): string => `(?:${SOURCE}){${position}}([^&#]+)`

export const googleCalendar: Site = {
  name: 'Google Calendar',
  icon: '▦',
  color: '#4285F4',
  domains: ['calendar.google.com'],
  neverGuessed: ['authors', 'published'],
  shareLinks: { 'calendar.app.google/*': 'Calendar' },
  links: {
    'google-calendar': {
      kind: 'Calendar',
      extractors: [String.raw`^/calendar/(?:[ub]/\d+/)?embed\?(?:[^#]*?&)??src=([^&#]+)`],
      webLink: `${EMBED}?src={id}`,
      params: {
        second: `^/${nthCalendar(2)}`,
        third: `^/${nthCalendar(3)}`,
        zone: '[?&]ctz=([^&#]+)',
        mode: '[?&]mode=([A-Za-z]+)',
      },
      title: 'Calendar',
      player: {
        src: `${EMBED}?src={id}&src={second?}&src={third?}&ctz={zone?}&mode={mode?}`,
        width: 720,
        height: 540,
        needs: ['storage'],
      },
      samples: {
        'https://calendar.google.com/calendar/u/0/embed?src=tides%40lantern.example&ctz=Europe%2FLondon':
          'tides%40lantern.example',
      },
    },
  },
}
