export const STYLE = `
*{box-sizing:border-box}
html{color-scheme:light;-webkit-print-color-adjust:exact;print-color-adjust:exact}
body{margin:0;background:#fff;color:#1c2530;font:15px/1.5 system-ui,"Segoe UI","Liberation Sans",sans-serif;overflow-wrap:anywhere}
main{max-width:760px;margin:0 auto;padding:28px 20px}
h1{font-size:26px;line-height:1.25;margin:4px 0 8px}
h1.long{font-size:20px}
h2{font-size:18px;margin:0}
h3{font-size:13px;margin:10px 0 0;break-after:avoid}
small,.note,.subject,dt,footer,summary{color:#55616e;font-size:13px;font-weight:400}
small{white-space:nowrap}
p{margin:8px 0}
.note{margin:2px 0 0}
.subject{margin:0}
.warning{border-left:4px solid #e69f00;background:#fdf5e3;padding:8px 12px;white-space:pre-line}
dl{display:flex;flex-wrap:wrap;gap:10px;margin:16px 0}
dl div{flex:1 1 150px;border:1px solid #dfe4e9;border-radius:6px;padding:8px 12px}
dd{margin:0;font-size:16px;font-weight:600}
dd small{display:block;white-space:normal}
.key div{flex-basis:200px;background:#f2f7fb;border-color:#f2f7fb}
.key dd{font-size:24px;line-height:1.3}
figure{margin:28px 0 0;padding-top:16px;border-top:1px solid #dfe4e9}
figcaption{break-after:avoid;break-inside:avoid}
.body{overflow-x:auto}
.chart{display:block;margin-top:6px;font:12px system-ui,"Segoe UI","Liberation Sans",sans-serif;overflow:visible;break-inside:avoid}
.chart text{white-space:pre}
.chart [aria-label$="axis label"]{fill:#55616e}
.panels{display:flex;flex-wrap:wrap;gap:0 8px}
.panels>div{display:flex;flex-direction:column;justify-content:space-between;flex:none;break-inside:avoid}
.legend{display:flex;flex-wrap:wrap;gap:2px 16px;list-style:none;margin:8px 0 0;padding:0;font-size:13px;break-after:avoid}
.legend i{display:inline-block;width:11px;height:11px;border-radius:2px;margin-right:5px;vertical-align:-1px}
table{border-collapse:collapse;width:100%;margin-top:8px;font-size:13px;overflow-wrap:normal}
th,td{padding:4px 8px;border-bottom:1px solid #eceff2;text-align:left;vertical-align:top}
th{border-bottom-color:#9aa4ae;vertical-align:bottom}
tr{break-inside:avoid}
.number{text-align:right;font-variant-numeric:tabular-nums}
td.number{white-space:nowrap}
summary{cursor:pointer;padding:6px 0}
footer{margin-top:32px;padding-top:12px;border-top:1px solid #dfe4e9}
@media screen and (max-width:759px){
  main{padding:16px 12px}
  h1{font-size:21px}
  .body>.chart,details>.chart{max-width:max(100%,600px);height:auto}
}
@page{margin:14mm 10mm}
@media print{
  main{max-width:none;padding:0}
  figure:not(.table){break-inside:avoid}
  .body{overflow:visible}
  .chart{max-width:100%;height:auto}
  .panels{gap:0}
  .screen{display:none}
  summary{list-style:none}
}
`;
