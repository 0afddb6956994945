import { Markup } from './markup.js';

export const STYLE = new Markup(`
body { font: 15px/1.5 system-ui, Helvetica, Arial, sans-serif; color: #1b1b1b; background: #fff;
  max-width: 1120px; margin: 0 auto; padding: 24px 20px 64px; overflow-wrap: break-word; }
h1 { font-size: 28px; margin: 0; }
h2 { font-size: 20px; margin: 40px 0 12px; padding-bottom: 4px; border-bottom: 1px solid #ddd; }
p, figcaption { max-width: 760px; }
.lead, figcaption, .aside { color: #555; }
.lead { margin: 4px 0 20px; }
#answer { color: #1b1b1b; font-size: 17px; }
.aside, figcaption, summary { font-size: 14px; }
.warning { background: #fff4e0; border-left: 4px solid #e69f00; padding: 8px 12px; }
.headlines { display: flex; flex-wrap: wrap; gap: 12px 36px; margin: 0 0 16px; }
.headlines dt { color: #555; font-size: 13px; }
.headlines dd { margin: 0; font-size: 22px; font-weight: 600; }
.letters { display: grid; grid-template-columns: auto 1fr; gap: 2px 12px; max-width: 760px; }
.letters dt { font-weight: 600; }
.letters dd { margin: 0; }
.beside { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 420px), 1fr)); gap: 0 24px; }
figure { margin: 0 0 24px; min-width: 0; }
svg { max-width: 100%; height: auto; display: block; }
.beside svg { width: 548px; }
.wide { overflow-x: auto; }
.wide svg { max-width: max(100%, 1020px); }
.sideways { display: none; margin: 0; }
summary { cursor: pointer; color: #0072b2; }
/* A container query cannot read a variable, but its em is the container's font size. */
.scroll { container-type: inline-size; font-size: var(--least-width); overflow: auto; margin: 8px 0; }
.claims .scroll { font-size: 840px; }
details .scroll { max-height: 480px; }
table { border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums; }
th, td { padding: 4px 8px; text-align: right; vertical-align: top; border-bottom: 1px solid #e6e6e6; }
th { position: sticky; top: 0; background: #f5f5f5; }
.words { text-align: left; }
td:not(.words) { white-space: nowrap; }
.yes, .no { font-weight: 600; white-space: nowrap; }
.yes { color: #005a8d; }
.no { color: #a83c00; }
.claims table { width: 100%; }
pre { background: #f5f5f5; padding: 12px; font-size: 13px; white-space: pre-wrap; }
code { font-size: 0.93em; }
#job-number { width: 7em; font: inherit; }
#job-facts { display: block; min-height: 1.5em; color: #555; font-size: 14px; }
[data-job] { cursor: pointer; }
.picking [data-job]:not(.picked) { opacity: 0.12; }
.picking .quiet [data-job]:not(.picked), .picking .switches { display: none; }
.quiet .picked { visibility: visible; }
.messages .picked { stroke-width: 1.5; stroke-opacity: 1; }
.local .picked { stroke: #1b1b1b; stroke-width: 0.5; }
@media (min-width: 1061px) { .claims :is(td, th):not(:nth-child(2)) { white-space: nowrap; } }
@media (max-width: 1060px) { .sideways { display: block; } }
@media (max-width: 860px) { body { padding-inline: 10px; } }
@container (width < 1em) {
  table, tbody { display: block; }
  thead, td:empty { display: none; }
  tr { display: flex; flex-wrap: wrap; gap: 4px 10px; padding: 8px 0; border-top: 1px solid #ccc; }
  td, td:not(.words) { min-width: 110px; padding: 0; border: 0; text-align: left; white-space: normal; overflow-wrap: anywhere; }
  td::before { content: attr(data-label); display: block; color: #555; font-size: 12px; font-weight: normal; }
  td.words { font-weight: 600; }
  /* The numbers begin a new line. */
  tr::after { content: ''; width: 100%; margin-top: -4px; }
  td:not(.words) { order: 1; }
  .claims td { font-weight: normal; }
  .claims td:is(:nth-child(2), :nth-child(5)) { width: 100%; }
  .claims td:last-child { order: -1; }
}
`);
