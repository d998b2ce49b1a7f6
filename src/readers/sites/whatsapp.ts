import { PATH_END } from './table/path-patterns.ts'
import type { Site } from './table/site.ts'

export const whatsapp: Site = {
  name: 'WhatsApp',
  icon: '✆',
  color: '#25D366',
  domains: ['wa.me', 'whatsapp.com', 'api.whatsapp.com', 'web.whatsapp.com'],
  shareLinks: { 'whatsapp.com/channel/*': 'WhatsApp channel', 'wa.me/(?:message|qr)/*': 'Chat on WhatsApp' },
  links: {
    whatsapp: {
      kind: 'Chat',
      extractors: [
        String.raw`^https?://(?:www\.)?wa\.me/(?:\+|%2B)?(\d+)${PATH_END}`,
        String.raw`^/(?:send/?)?\?(?:[^#]*&)?phone=(?:\+|%2B)?(\d+)`,
      ],
      idValidator: String.raw`^\d{6,15}$`,
      deepLink: 'whatsapp://send?phone={id}',
      webLink: 'https://wa.me/{id}',
      title: 'Chat with +{id}',
      samples: {
        'https://wa.me/+15555550123?text=Hello': '15555550123',
        'https://api.whatsapp.com/send?phone=15555550123': '15555550123',
        'https://api.whatsapp.com/send/?text=Hello&phone=%2B15555550123': '15555550123',
      },
    },
    'whatsapp-group': {
      kind: 'Group',
      domains: ['chat.whatsapp.com'],
      extractors: [String.raw`^https?://chat\.whatsapp\.com/(?:invite/)?([A-Za-z\d]+)`],
      idValidator: String.raw`^[A-Za-z\d]{16,32}$`,
      deepLink: 'whatsapp://chat?code={id}',
      webLink: 'https://chat.whatsapp.com/{id}',
      title: 'WhatsApp group',
      samples: { 'https://chat.whatsapp.com/AbCdEfGhIjKlMnOpQrStUv?mode=r_c': 'AbCdEfGhIjKlMnOpQrStUv' },
    },
  },
}
