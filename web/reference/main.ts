import { copyButton } from '../shared/copy.ts'
import { byId, type Child, errorBox, fillWith, h } from '../shared/dom.ts'
import { exampleReply, exampleRequest, formatExample } from './examples.ts'
import type { Body, OpenApi, OpenApiSchema, Operation, Parameter } from './open-api.ts'
import { entry, fieldList, parameterList, propertiesOf, prose, typeOf } from './schemas.ts'

interface ReferenceSection {
  id: string
  label(): Child[]
  content: Child[]
}

/** Most routes take the same options as this route, so the reference lists those options only once. */
const OPTIONS_ROUTE = '/v1/preview'

const NEEDS_KEY = 'This route needs an API key, in `x-api-key`, `Authorization: Bearer` or `api_key`.'

const isRequired = ({ required }: Parameter): boolean => required === true
const textOf = ({ name, description, schema }: Parameter): string => `${name} ${description ?? schema?.description}`

function renderParameters(heading: string, parameters: Parameter[], options: Parameter[]): Child[] {
  const common = options.map(textOf)
  const others = parameters.filter((parameter) => !common.includes(textOf(parameter)))
  const hasOptions = parameters.length - others.length > common.length / 2
  const own = [...(hasOptions ? others : parameters)].sort((a, b) => Number(isRequired(b)) - Number(isRequired(a)))
  return [
    parameters.length > 0 && h('h3', {}, heading),
    own.length > 0 && parameterList(own),
    hasOptions &&
      h('p', { class: 'note' }, 'It also takes the ', h('a', { href: '#options' }, 'options of a preview'), '.'),
  ]
}

const contentOf = ({ content = {} }: Body): Child[] =>
  Object.entries(content).map(([type, { schema }]) => h('code', { class: 'type' }, `${type}: `, ...typeOf(schema)))

const codeBlock = (text: string): HTMLElement => h('pre', {}, text)

function renderReply([status, reply]: [string, Body]): HTMLElement {
  const [media] = Object.values(reply.content ?? {})
  // An error's description is a Markdown list of its codes.
  const lines = reply.description?.split('\n').map((line) => h('p', {}, ...prose(line.replace(/^- /, '')))) ?? []
  const isProblem = reply.content?.['application/problem+json'] !== undefined
  return entry(
    [h('code', {}, status === 'default' ? 'other' : status)],
    ...lines,
    ...(isProblem && status !== 'default' ? [] : contentOf(reply)),
    fieldList(media?.schema),
    status === 'default' && media?.example !== undefined && codeBlock(formatExample(media.example)),
  )
}

function routeSection(options: Parameter[], path: string, method: string, operation: Operation): ReferenceSection {
  const { operationId, summary, description, parameters = [], requestBody = {}, responses = {} } = operation
  const fields = propertiesOf(Object.values(requestBody.content ?? {})[0]?.schema)
  const replies = Object.entries(responses)
  const request = exampleRequest(new URL('.', location.href).href.slice(0, -1), method, path, operation)
  return {
    id: `${method}${path.replace(/\W+/g, '-').replace(/-$/, '')}`,
    label: () => [h('span', { class: `method ${method}` }, method.toUpperCase()), ' ', h('code', {}, path)],
    content: [
      h('p', { class: 'summary' }, ...prose(summary), ' ', h('code', { class: 'note' }, operationId)),
      description && h('p', { class: 'note' }, ...prose(description)),
      Boolean(operation.security?.length) && h('p', { class: 'note' }, ...prose(NEEDS_KEY)),
      ...renderParameters('Parameters', parameters, options),
      ...(fields.length > 0 || !requestBody.content
        ? renderParameters('Body', fields, options)
        : [h('h3', {}, 'Body'), h('p', {}, ...prose(requestBody.description)), ...contentOf(requestBody)]),
      h('div', { class: 'row' }, h('h3', {}, 'Example'), copyButton(request, `the ${operationId} example`)),
      codeBlock(request),
      codeBlock(exampleReply(operation)),
      h('h3', {}, 'Replies'),
      h('dl', {}, ...replies.filter(([status]) => status.startsWith('2')).map(renderReply)),
      h('h3', {}, 'Errors'),
      h('dl', { class: 'errors' }, ...replies.filter(([status]) => !status.startsWith('2')).map(renderReply)),
    ],
  }
}

const schemaSection = ([name, schema]: [string, OpenApiSchema]): ReferenceSection => ({
  id: name,
  label: () => [name],
  content: [
    schema.description && h('p', { class: 'summary' }, ...prose(schema.description)),
    schema.properties ? parameterList(propertiesOf(schema), 'always') : h('code', { class: 'type' }, ...typeOf(schema)),
  ],
})

function draw(api: OpenApi): Child[] {
  const options =
    api.paths[OPTIONS_ROUTE]?.get?.parameters?.filter(({ name }) => !['url', 'proxyImages'].includes(name)) ?? []
  const sections = [
    ...Object.entries(api.paths).flatMap(([path, methods]) =>
      Object.entries(methods).map(([method, operation]) => routeSection(options, path, method, operation)),
    ),
    { id: 'options', label: () => ['Options of a preview'], content: [parameterList(options)] },
    ...Object.entries(api.components?.schemas ?? {}).map(schemaSection),
  ]
  const links = sections.map(({ id, label }) => h('a', { href: `#${id}` }, ...label()))
  const panels = sections.map(({ id, label, content }) =>
    h('section', { class: 'panel', id }, h('h2', {}, ...label()), ...content),
  )
  return [
    h('p', { class: 'about' }, ...prose(api.info.description)),
    h('div', { class: 'columns' }, h('nav', { 'aria-label': 'Contents' }, ...links), h('div', {}, ...panels)),
  ]
}

fetch('openapi.json')
  .then(async (reply) => {
    if (!reply.ok) throw new Error(`openapi.json has status ${reply.status}.`)
    fillWith(byId('reference'), ...draw(await reply.json()))
    document.getElementById(location.hash.slice(1))?.scrollIntoView()
  })
  .catch((error: Error) =>
    fillWith(byId('reference'), errorBox('The reference could not be loaded', h('p', {}, error.message))),
  )
