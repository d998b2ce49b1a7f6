/** Sizes are in pixels. The style sheet enforces them, so a card's size is known before it is rendered. */
export const CARD_WIDTH = 560
export const TEXT_HEIGHT = 132
export const IMAGE_ASPECT_RATIO = 1.91

/**
 * The card's CSS. `$` is short for the class prefix `.descry-`. Several rules need an explanation:
 *
 * - Most selectors start with `$card`, which makes them more specific than the host page's rules.
 * - A site name that does not fit next to the host wraps onto a hidden second line.
 * - `opacity:.999` makes the browser composite an image and its white background as one layer. Otherwise the white
 *   would show at the rounded corners.
 * - `$ground` is a copy of an image whose content is positioned out of view. It has no size until the image loads. Then
 *   it scales up to fill the frame, and its background hides the placeholder colour.
 * - The description shares a grid cell with the title, and starts with an invisible copy of the title. The two
 *   therefore share three lines, and only text that is really truncated gets an ellipsis.
 */
const RULES = `
$card{all:initial;color-scheme:light dark;
--b:var(--descry-background,light-dark(#fff,#191b20));
--t:var(--descry-text,light-dark(#191b20,#f1f2f5));
--m:var(--descry-muted,light-dark(#5c6370,#a2a8b4));
--l:var(--descry-border,light-dark(#dfe2e8,#32363f));
--a:var(--descry-accent,light-dark(#3451d1,#9db1ff));
--c:color-mix(in srgb,var(--descry-tint,var(--a)) 70%,var(--m));
--s:linear-gradient(140deg,color-mix(in srgb,var(--c) 9%,var(--b)),color-mix(in srgb,var(--c) 24%,var(--b)));
position:relative;isolation:isolate;display:flex;flex-direction:row-reverse;box-sizing:border-box;overflow:hidden;
max-width:100%;border:1px solid var(--l);border-radius:var(--descry-radius,14px);background:var(--b);color:var(--m);
box-shadow:0 1px 2px #0001;font:13.5px/20px var(--descry-font,system-ui,sans-serif)}
$card :is(div,bdi,a,img){all:unset;display:block;box-sizing:border-box;unicode-bidi:isolate}
$card div bdi{display:inline}
$card:hover{box-shadow:0 4px 16px #0002}
$card:has(:focus-visible){outline:2px solid var(--a);outline-offset:2px}
$card $body{flex:1;display:flex;flex-direction:column;justify-content:center;gap:4px;min-width:0;padding:11px 16px}
$card :is($site,$facts){flex:none;display:flex;flex-wrap:wrap;gap:0 7px;font-size:12.5px}
$card $site{position:relative;flex-direction:row-reverse;justify-content:flex-end;height:20px;overflow:hidden;padding-inline-start:23px}
$card :is($name,$host,$badge,$fact){overflow:hidden;white-space:nowrap;text-overflow:ellipsis}
$card $name{color:var(--t);font-weight:500}
$card $host{order:-1;direction:rtl}
$card $icon{position:absolute;inset-inline-start:0;top:2px;width:16px;height:16px;overflow:hidden;border-radius:4px;font-size:10px;line-height:16px}
$card $text{display:grid;align-content:start;overflow:hidden;overflow-wrap:anywhere;line-break:strict}
$card $text>[dir]{grid-area:1/1;display:-webkit-box;-webkit-box-orient:vertical;-webkit-line-clamp:3;max-height:60px;overflow:hidden}
$description:before{content:attr(data-title);display:block;visibility:hidden}
$card $title,$description:before{color:var(--t);font-size:15px;font-weight:600}
$title[href]:after{content:"";position:absolute;inset:0;cursor:pointer}
$card $badge{padding:0 7px;border-radius:6px;background:color-mix(in srgb,var(--a) 12%,var(--b));color:var(--a);font-weight:600}
$card $media{position:relative;flex:none;display:grid;place-items:center;width:min(130px,30%);overflow:hidden;
background:var(--s);color:color-mix(in srgb,var(--c) 70%,var(--t));font-size:44px}
$card $wide{width:clamp(min(104px,30%),62% - 120px,232px)}
$card svg{width:36px;height:36px;fill:none;stroke:currentColor;stroke-width:1.5;stroke-linecap:round;stroke-linejoin:round}
$card div img{position:absolute;inset:0;width:100%;height:100%;object-fit:cover;overflow:hidden}
$card $media img{background:#fff;opacity:.999}
$card $awaited{background:var(--descry-image)}
$card $awaited img{background:none}
$card $icon{background:var(--descry-icon)}
$card div $ground{width:auto;height:auto;max-width:9px;max-height:9px;scale:999;object-position:9px;background:var(--b)}
$card $media $ground{background:#fff}
$sheet{box-shadow:0 0 0 1px var(--l)}
$card $sheet img{object-position:top}
$icon:empty:before,$avatar:empty:before,$card img:before{content:attr(data-letter);position:absolute;inset:0;display:grid;place-items:center;
background:color-mix(in srgb,var(--c) 24%,var(--b));color:var(--t);font-weight:600;text-transform:uppercase}
$card $media img:before{background:var(--s);color:inherit}
$card $play{position:relative;display:grid;place-items:center;width:44px;height:44px;border-radius:50%;
background:#111c;color:#fff;box-shadow:0 0 0 1.5px #fff6}
$card $play svg{width:55%;height:55%;fill:#fff}
$card $duration{position:absolute;right:8px;bottom:8px;padding:0 7px;border-radius:6px;background:#111c;color:#fff;font-size:12.5px}
$veiled:not(:has(:checked)) img{filter:blur(28px);scale:1.3}
$card $veil{all:unset;position:absolute;inset:0;z-index:2;display:grid;place-items:center;padding:8px;background:#111a;color:#fff;font-size:13px;text-align:center;cursor:pointer}
$veil input{position:absolute;opacity:0}
$card $veil:has(:checked){display:none}
$card$large{flex-direction:column}
$large $body{flex:none}
$card$large $title,$large $description:before{font-size:16px}
$large $media{flex:0 1 auto;width:100%;min-height:0;aspect-ratio:${IMAGE_ASPECT_RATIO}}
$large $play{width:64px;height:64px}
$card $backdrop{object-position:0 0;transform-origin:1% 1%;scale:200}
$card $media $backdrop+img{object-fit:contain;background:none}
`

/**
 * The rules for a post or a snippet. Code lies above the card's link, so that it can be selected and scrolled. If the
 * card has a maximum height, the images shrink first.
 */
const EXCERPT_RULES = `
$card$excerpt{flex-direction:column;gap:10px;padding:14px 16px}
$card$excerpt>*{flex:none}
$card $author{display:flex;align-items:center;gap:10px}
$card $avatar{position:relative;flex:none;width:40px;height:40px;overflow:hidden;border-radius:50%;font-size:17px}
$card $names{min-width:0}
$card $names>*{overflow:hidden;width:fit-content;max-width:100%;white-space:nowrap;text-overflow:ellipsis}
$card$excerpt>$title{overflow-wrap:anywhere}
$card$excerpt $words{flex:0 1 auto;display:-webkit-box;-webkit-box-orient:vertical;-webkit-line-clamp:20;overflow:hidden;
overflow-wrap:anywhere;white-space:pre-wrap;color:var(--t);font-size:15px;line-height:21px}
$card$excerpt $images{position:relative;flex:0 999 auto;display:grid;grid-auto-rows:1fr;grid-auto-columns:1fr;gap:2px;
min-height:64px;aspect-ratio:16/9;overflow:hidden;border-radius:10px}
$card $tile{position:relative;overflow:hidden;background:var(--s)}
$card $tile:nth-of-type(2){grid-column:2}
$card $tile:first-child:nth-last-child(3 of $tile){grid-row:span 2}
$card $images $play{position:absolute;inset:0;margin:auto}
$card$excerpt $quote{flex:0 9 auto;display:flex;flex-direction:column;gap:6px;min-height:42px;padding:10px 12px;overflow:hidden;border:1px solid var(--l);border-radius:10px}
$card $quote>*{flex:none}
$card $quote $avatar{width:20px;height:20px;font-size:11px}
$card $quote $names{display:flex;gap:6px}
$card$excerpt $quote :is($title,$words){-webkit-line-clamp:6;font-size:14px}
$card$excerpt $quote $images{aspect-ratio:3}
$card $footer{display:flex;flex-wrap:wrap;justify-content:space-between;gap:4px 16px}
$card $footer>*{max-width:100%}
$card$excerpt $code{position:relative;flex:0 1 auto;display:grid;grid-template-columns:auto 1fr;max-height:416px;padding:8px 0;overflow:auto;
border-radius:8px;background:color-mix(in srgb,var(--m) 9%,var(--b));color:var(--t);font:12.5px/20px ui-monospace,monospace;white-space:pre;tab-size:4}
$card $code>div{display:contents}
$code>div:before{content:attr(data-line);padding:0 12px;color:var(--m);text-align:right}
$card $code div div{padding-right:12px}
`

export const expandCss = (rules: string): string => rules.replaceAll('\n', '').replaceAll('$', '.descry-')

export const CARD_STYLE: string = expandCss(RULES)
export const EXCERPT_STYLE: string = expandCss(EXCERPT_RULES)
