// The chart of life lines grows with the number of women in it: see --women in mechanism.css.
document.addEventListener("chart-drawn", ({ target: slot }) => {
  if (slot.id === "lives") slot.style.setProperty("--women", slot.chart.figure.layout.meta.women);
});
