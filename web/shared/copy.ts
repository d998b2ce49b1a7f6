import { button, h } from './dom.ts'

async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text)
    return true
  } catch {
    // The Clipboard API is not available on plain http, so fall back to `execCommand`.
    const focused = document.activeElement as HTMLElement | null
    const holder = document.body.appendChild(h('textarea', { class: 'unseen', readonly: '' }, text))
    holder.select()
    const isCopied = document.execCommand('copy')
    holder.remove()
    focused?.focus()
    return isCopied
  }
}

/** `what` is hidden text that lets screen reader users tell the copy buttons apart. */
export function copyButton(text: string, what: string, style = 'small'): HTMLButtonElement {
  const say = (word: string): void => element.replaceChildren(word, h('span', { class: 'unseen' }, ` ${what}`))
  const element = button({ class: `button ${style}`, 'aria-live': 'polite' }, '', async () => {
    say((await copy(text)) ? 'Copied' : 'Could not copy')
    setTimeout(() => say('Copy'), 2000)
  })
  say('Copy')
  return element
}
