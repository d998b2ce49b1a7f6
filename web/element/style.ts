import { CARD_STYLE, CARD_WIDTH, EXCERPT_STYLE, expandCss, TEXT_HEIGHT } from '../../src/views/card/style.ts'

/**
 * A card keeps the same size while it loads, to avoid layout shift. A large card whose preview was set by a script
 * never shows the loading state, so its text may take its natural height.
 */
const RULES = `
:host{display:block;max-width:${CARD_WIDTH}px}
:host([hidden]){display:none}
:host([theme=light]) $card{color-scheme:light}
:host([theme=dark]) $card{color-scheme:dark}
$card $body{height:${TEXT_HEIGHT - 2}px}
$card $on+$body,$large$given $body{height:auto}
$card i{height:10px;margin:5px 0;border-radius:5px;background:var(--l);width:34%}
$card i+i{width:88%}
button{all:unset;position:absolute;inset:0;z-index:1;cursor:pointer}
:is($media,$images):has(:hover,:focus-visible) $play{box-shadow:0 0 0 3px #fff}
$card $media$on{z-index:1;aspect-ratio:auto;max-height:700px}
$excerpt $on{width:100%}
$on>*{position:absolute;inset:0;margin:auto;width:100%;height:100%;border:0}
$on>audio{width:92%;height:40px}
slot{overflow-wrap:anywhere}
slot>a{color:inherit}`

export const ELEMENT_STYLE: string = CARD_STYLE + EXCERPT_STYLE + expandCss(RULES)
