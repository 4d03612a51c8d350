// Makes the report's pictures 3D views. Without WebGL the still picture stays.

function bringToLife(figure) {
  if (figure.dataset.tried) return;
  figure.dataset.tried = "yes";
  const gl = figure.querySelector("canvas").getContext("webgl", GL_OPTIONS);
  const scene = gl && new Scene(gl, JSON.parse(figure.querySelector("script").textContent));
  if (!scene?.works) return;
  figure.classList.add("is-live");
  new Viewer(figure).show(scene);
}

// A machine has many models; all but the first wait until they are scrolled near.
const watcher = new IntersectionObserver(
  (entries) => entries.forEach((entry) => entry.isIntersecting && bringToLife(entry.target)),
  { rootMargin: "600px" },
);
document.querySelectorAll(".field").forEach((figure, index) => (index ? watcher.observe(figure) : bringToLife(figure)));
addEventListener("beforeprint", () => document.querySelectorAll(".field:not(.has-still)").forEach(bringToLife));
