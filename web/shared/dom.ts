export type Child = Node | string | false | undefined

/** Creates an element with attributes and children. String children are inserted as text, never as markup. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag)
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value)
  return fillWith(element, ...children)
}

export function fillWith<Parent extends Element>(parent: Parent, ...children: Child[]): Parent {
  parent.replaceChildren(...children.filter((child): child is Node | string => Boolean(child)))
  return parent
}

const drawn = new WeakMap<Element, string>()

/** Like `fillWith`, but does nothing if the markup is unchanged. That preserves the focus and any open `<details>`. */
export function redraw(parent: Element, ...children: Child[]): void {
  if (children.length === 1 && children[0] === parent.firstChild) return
  const draft = h('div', {}, ...children)
  if (drawn.get(parent) === draft.innerHTML) return
  drawn.set(parent, draft.innerHTML)
  parent.replaceChildren(...draft.childNodes)
}

export const byId = <Found extends HTMLElement = HTMLElement>(id: string): Found => document.getElementById(id) as Found

export function button(attributes: Record<string, string>, label: string, onClick: () => void): HTMLButtonElement {
  const element = h('button', { type: 'button', ...attributes }, label)
  element.addEventListener('click', onClick)
  return element
}

/** Parses trusted markup. Use it only for the project's own templates, with all text already escaped. */
export const fromMarkup = (markup: string): DocumentFragment =>
  Object.assign(document.createElement('template'), { innerHTML: markup }).content

export const errorBox = (heading: string, ...details: Child[]): HTMLElement =>
  h('div', { class: 'failure', role: 'alert' }, h('strong', {}, heading), ...details)
