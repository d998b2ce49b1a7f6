import { messageOf } from '../../src/model/errors.ts'
import { BROKEN_LINK_TITLE, brokenLinkMarkup, redirectPageMarkup } from '../../src/views/app-links/markup.ts'
import { type AppLinkTarget, labelOf, parseAppLinkPath } from '../../src/views/app-links/path.ts'
import { defineCard } from '../element/card-element.ts'
import { launch } from '../open/launch.ts'
import { byId, errorBox, fillWith, fromMarkup, h } from '../shared/dom.ts'
import { showGenerator } from './generator.ts'
import { fetchSettings, parseSettings, type SiteSettings } from './settings.ts'

const inline = byId('table')
const isFile = location.protocol === 'file:'
/** The site may be hosted in a subfolder, which is the part of the path before `/r/`. */
const [, folder, inPath] = (isFile ? null : /^(.*?\/)r\/(.*)$/.exec(location.pathname)) ?? []
/** If there is no server to rewrite paths, the app link is in the fragment instead. */
const appLink = inPath ?? /^#\/r\/([^?]*)/.exec(location.hash)?.[1]
const isNotFound = appLink === undefined && inline.hasAttribute('data-not-found')
const root = new URL(folder ? location.origin + folder : isNotFound ? '/' : '.', location.href)
const home = isFile ? location.href.replace(/[?#].*/, '') : root.href

async function currentSettings(): Promise<SiteSettings> {
  try {
    const edited = isFile ? undefined : await fetchSettings(new URL('platforms.json', root))
    if (edited) return edited
  } catch (error) {
    const remedy = h('p', { class: 'note' }, 'Until it is fixed, the site uses the table from the last export.')
    fillWith(byId('fault'), errorBox('The platform table is invalid', h('p', {}, messageOf(error)), remedy))
  }
  return parseSettings(inline.textContent ?? '')
}

function open(target: AppLinkTarget | string): void {
  const isBroken = typeof target === 'string'
  document.title = isBroken ? BROKEN_LINK_TITLE : labelOf(target.entry)
  byId('generator').replaceWith(
    fromMarkup(isBroken ? brokenLinkMarkup(target, home) : redirectPageMarkup(target, document.title)),
  )
  launch()
}

defineCard()
addEventListener('hashchange', () => location.reload())
currentSettings().then((settings) => {
  if (isNotFound) open('There is no page at this address.')
  else if (appLink === undefined) showGenerator(settings, isFile ? `${home}#/` : home)
  else open(parseAppLinkPath(settings, appLink))
})
