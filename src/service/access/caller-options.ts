import { type Settings, settingsFrom } from '../../model/options/index.ts'
import { createPlan } from '../../model/plan.ts'
import { requestHeaders } from '../../net/request-headers.ts'
import { parseTypedLink } from '../../text/links/parse.ts'
import { CALLER_OPTIONS, type CallerOptions, NO_OPTIONS, unknownParameter } from '../http/parameters.ts'
import { badRequest } from '../http/problem.ts'
import type { ServiceSettings } from '../settings.ts'

/** Validates a caller's options and merges them over the operator's. `link` decides which operator headers are sent. */
export type SettingsResolver = (options?: CallerOptions, link?: string | URL) => Settings

const lowerCaseNames = (headers: Settings['headers']): Settings['headers'] =>
  Object.fromEntries(Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]))

export function createSettingsResolver(
  operator: Settings,
  { allowRender, headerOrigins }: Pick<ServiceSettings, 'allowRender' | 'headerOrigins'>,
): SettingsResolver {
  const operatorHeaders = Object.entries(lowerCaseNames(operator.headers))
  // These are the headers that the fetcher would send to an untrusted site. Any other header may be a secret.
  const publicHeaders = requestHeaders(new URL('https://any.invalid'), operator, undefined)
  const [secret] = operatorHeaders.find(([name]) => !Object.hasOwn(publicHeaders, name)) ?? []
  if (secret && headerOrigins.length === 0) {
    throw badRequest(
      `The header "${secret}" may be a secret, and would be sent to any site that a caller names. ` +
        'List the sites that may receive it in --header-origins.',
    )
  }
  const forListedOrigins = { ...operator, headers: Object.fromEntries(operatorHeaders) }
  const forOtherOrigins = {
    ...operator,
    headers: Object.fromEntries(operatorHeaders.filter(([name]) => Object.hasOwn(publicHeaders, name))),
  }

  return (options = NO_OPTIONS, link) => {
    const base =
      secret && link !== undefined && headerOrigins.includes(parseTypedLink(link).origin)
        ? forListedOrigins
        : forOtherOrigins
    if (options === NO_OPTIONS) return base
    const unknown = Object.keys(options).find((name) => !Object.hasOwn(CALLER_OPTIONS, name))
    if (unknown) throw unknownParameter(unknown, CALLER_OPTIONS)

    const requested = settingsFrom(options, base)
    if (createPlan(requested).mayUseBrowser && !allowRender && !createPlan(base).mayUseBrowser) {
      throw badRequest('Rendering and screenshots are off on this service. Its operator can pass --allow-render.')
    }
    const headers = { ...base.headers, ...lowerCaseNames(requested.headers) }
    // A custom Host header could bypass the operator's host lists and reach another site at the same IP address.
    if (headers.host !== base.headers.host) throw badRequest('A caller cannot set the Host header. Leave it out.')
    return {
      ...requested,
      headers,
      timeout: Math.min(requested.timeout, base.timeout),
      sideRequests: requested.sideRequests && base.sideRequests,
    }
  }
}

export const withIncluded = (
  { include }: Settings,
  options: CallerOptions,
  ...parts: Settings['include']
): CallerOptions => ({
  ...options,
  include: [...include, ...parts],
})

/** Adds `probe` if side requests are on. Response formats that report image sizes need it. */
export const withProbe = (settings: Settings, options: CallerOptions = NO_OPTIONS): CallerOptions =>
  settings.sideRequests ? withIncluded(settings, options, 'probe') : options
