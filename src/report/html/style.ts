import { Markup } from './markup.js';

export const STYLE = new Markup(`
body { font: 15px/1.5 system-ui, Helvetica, Arial, sans-serif; color: #1b1b1b; background: #fff;
  max-width: 1120px; margin: 0 auto; padding: 24px 20px 64px; overflow-wrap: break-word; }
h1 { font-size: 28px; margin: 0; }
h2 { font-size: 20px; margin: 40px 0 12px; padding-bottom: 4px; border-bottom: 1px solid #ddd; }
p, figcaption { max-width: 760px; }
.lead, figcaption, .aside { color: #555; }
.lead { margin: 4px 0 20px; }
.aside, figcaption, summary { font-size: 14px; }
.warning { background: #fff4e0; border-left: 4px solid #e69f00; padding: 8px 12px; }
.headlines { display: flex; flex-wrap: wrap; gap: 12px 36px; margin: 0 0 16px; }
.headlines dt { color: #555; font-size: 13px; }
.headlines dd { margin: 0; font-size: 22px; font-weight: 600; }
.beside { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 420px), 1fr)); gap: 0 24px; }
figure { margin: 0 0 24px; min-width: 0; }
svg { max-width: 100%; height: auto; display: block; }
.beside svg { width: 548px; }
.wide { overflow-x: auto; }
.wide svg { max-width: max(100%, 1020px); }
.sideways { display: none; margin: 0; }
summary { cursor: pointer; color: #0072b2; }
.scroll { overflow: auto; margin: 8px 0; }
details .scroll { max-height: 480px; }
table { border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums; }
th, td { padding: 4px 10px; text-align: right; vertical-align: top; border-bottom: 1px solid #e6e6e6; }
th { position: sticky; top: 0; background: #f5f5f5; }
.words { text-align: left; }
td:not(.words) { white-space: nowrap; }
.yes, .no { font-weight: 600; white-space: nowrap; }
.yes { color: #005a8d; }
.no { color: #a83c00; }
.claims table { width: 100%; }
pre { background: #f5f5f5; padding: 12px; overflow: auto; font-size: 13px; }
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
@media (max-width: 860px) {
  body { padding-inline: 10px; }
  th, td { padding-inline: 6px; }
  .claims thead { display: none; }
  .claims tr { display: flex; flex-wrap: wrap; gap: 2px 16px; padding: 10px 0; border-bottom: 1px solid #ddd; }
  .claims td { padding: 0; border: 0; }
  .claims td::before { color: #555; }
  .claims td:nth-child(1)::before { content: 'Section '; }
  .claims td:nth-child(3)::before { content: 'The paper: '; }
  .claims td:nth-child(4)::before { content: 'Tolerance: '; }
  .claims td:nth-child(5)::before { content: 'Ours: '; float: left; margin-right: 0.3em; }
  .claims td:is(:nth-child(2), :nth-child(5)) { width: 100%; }
  .claims td:last-child { order: -1; display: flex; gap: 0 4px; }
}
`);
