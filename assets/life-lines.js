// Fits the chart of life lines to its women and its screen.
document.addEventListener("chart-drawn", ({ target: slot }) => {
  if (slot.id !== "lives") return;
  slot.style.setProperty("--women", slot.chart.figure.layout.meta.women); // its height: see mechanism.css
  // On a phone a pregnancy is some six pixels long, and a full-sized mark would hide it.
  const plot = slot.querySelector(".plot");
  if (plot.clientWidth < 560) Plotly.restyle(plot, { "marker.size": 6, "marker.line.width": 0.6 });
});
