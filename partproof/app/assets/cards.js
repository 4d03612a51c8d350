// The left column: a card for each entry of the model file, with a box for each key.

const AXES = { "+X": [1, 0, 0], "−X": [-1, 0, 0], "+Y": [0, 1, 0], "−Y": [0, -1, 0], "+Z": [0, 0, 1], "−Z": [0, 0, -1] };

const isSameWay = (a, b) => Array.isArray(a) && dot(a, b) > 1 - 1e-9;
const remark = (tone, text) => text && h("p", { key: tone, className: `remark ${tone}` }, text);

// The outward normal of a card's faces, if they are flat and face one way.
function normalOf(page, card) {
  const normals = (card.faces ?? []).map((face) => page.part.data?.faces[face]?.normal);
  return normals[0] && normals.every((normal) => isSameWay(normal, normals[0])) ? normals[0] : null;
}

// Until a load has a size, its direction is only on the page: into a flat face, or else down.
function directionOf(page, card, box) {
  const name = `${card.id}/${box.key}`;
  const axis = page.part.data?.faces[card.faces?.[0]]?.axis;
  const usual = normalOf(page, card)?.map((x) => 0 - x) ?? (Math.abs(axis?.[2]) > 0.9 && card.title !== "Moment" ? AXES["+X"] : AXES["−Z"]);
  return page.link.drafts.get(name)?.direction ?? box.direction ?? page.directions.get(name) ?? usual;
}

function textBox(properties, onType, page) {
  return h("input", {
    type: "text",
    autocomplete: "off",
    spellcheck: false,
    oninput: (event) => {
      event.target.isBeingTyped = true;
      onType(event.target.value);
    },
    onkeydown: (event) => {
      if (event.key === "Enter") page.link.flush();
    },
    onblur: (event) => {
      event.target.isBeingTyped = false;
      page.link.flush().then(() => page.render());
    },
    ...properties,
  });
}

function menu(properties, options) {
  const option = ([value, label]) => h("option", { key: value, value }, label);
  const groups = [...new Set(options.map(([, , group]) => group))].sort((a, b) => !b - !a);
  const listed = groups.map((group) => {
    const own = options.filter((entry) => entry[2] === group).map(option);
    return group ? h("optgroup", { key: group, label: group }, own) : own;
  });
  return h("select", properties, listed);
}

function directionRow(page, card, box, value) {
  const [now, normal] = [directionOf(page, card, box), normalOf(page, card)];
  const set = (direction, rest) => {
    page.directions.set(`${card.id}/${box.key}`, direction);
    page.link.set(card.id, box.key, value, direction, rest);
  };
  const ways = { ...AXES, ...(normal && { "into the face": normal.map((x) => 0 - x), "out of it": normal }) };
  const typed = Array.isArray(now) ? now.map((x) => +x.toFixed(4)).join(", ") : now;
  return h(
    "div",
    { key: "ways", className: "ways", role: "group", ariaLabel: "Direction" },
    Object.entries(ways).map(([name, way]) => button(name, () => set(way), { key: name, ariaPressed: `${isSameWay(now, way)}` })),
    textBox({ value: typed, ariaLabel: "Direction as x, y, z", title: "Any direction, as x, y, z" }, (text) => set(text, TYPING_REST), page),
  );
}

function boxOf(page, card, box) {
  const name = `${card.id}/${box.key}`;
  const draft = page.link.drafts.get(name);
  const value = draft ? draft.value : box.value;
  const set = (given, rest) => page.link.set(card.id, box.key, given, box.type === "vector" ? directionOf(page, card, box) : null, rest);
  if (box.type === "switch") {
    const tick = h("input", { type: "checkbox", name, checked: value, onchange: (event) => set(event.target.checked) });
    return h("label", { key: name, className: "switch" }, tick, box.label);
  }
  const fault = draft ? draft.refusal : box.error;
  const shared = { name, value, ariaLabel: `${card.tag} ${box.label}`.trim(), ariaInvalid: `${Boolean(fault)}`, className: box.missing ? "missing" : "" };
  const control = box.options
    ? menu({ ...shared, onchange: (event) => set(event.target.value) }, box.options)
    : textBox({ ...shared, placeholder: box.placeholder }, (text) => set(text, TYPING_REST), page);
  const echo = !draft && box.echo?.replaceAll(",", "") !== value && box.echo;
  return h(
    "div",
    { key: name, className: "box" },
    h("label", null, card.table !== "material" && h("span", null, box.label), control, h("small", null, echo)),
    box.hint && h("small", { className: "hint" }, box.hint),
    box.type === "vector" && directionRow(page, card, box, value),
    remark("bad", fault),
  );
}

function cardOf(page, card) {
  const keep = () => page.act({ do: "faces", entry: card.id, faces: card.faces });
  const point = (faces) => () => page.part.point(faces ?? []);
  const title = h(
    "h3",
    { title: card.meaning },
    card.tag && h("b", { className: "tag", style: { background: card.ink } }, card.tag),
    card.title,
    h("small", { title: card.selection ?? "" }, card.where),
    card.selection && button("change", () => page.repick(card), { key: "change", className: "quiet", ariaLabel: `Change the faces of ${card.tag}` }),
    card.canRemove && button("×", () => page.act({ do: "remove", entry: card.id }), { key: "remove", className: "quiet", ariaLabel: `Remove ${card.tag || card.title}` }),
  );
  const fault = card.lost || card.doubt || card.error;
  return h(
    "section",
    { key: card.id, className: `card${fault ? " faulty" : ""}`, "data-entry": card.id, onpointerenter: point(card.faces), onpointerleave: point([]) },
    title,
    card.meaning && h("p", { key: "meaning", className: "aside" }, card.meaning),
    remark("bad", card.lost ? `Lost: ${card.lost}` : card.error),
    remark("doubt", card.doubt ? [`After the change, ${card.selection} ${card.doubt}. `, button("Keep these faces", keep)] : card.note),
    card.boxes.map((box) => boxOf(page, card, box)),
    card.also.length > 0 && h("p", { key: "also", className: "aside also" }, card.also.join("\n")),
  );
}

function solidsCard(page, { names, chosen }) {
  const all = [["assembly", "All, in contact", ""], ["bond", "All, bonded as one", ""]];
  const each = names.map((name, index) => [`${index + 1}`, `Solid ${index + 1}${name && `: ${name}`}`, "One alone"]);
  const properties = { name: "solids", ariaLabel: "Solids", value: chosen, className: chosen ? "" : "missing" };
  return h(
    "section",
    { key: "solids", className: "card" },
    h("h3", null, `${names.length} solids`),
    menu({ ...properties, onchange: (event) => page.act({ do: "solids", value: event.target.value }) }, [["", "Choose…", ""], ...all, ...each]),
  );
}

function modelColumn(page, state) {
  const cards = (...tables) => state.cards.filter((card) => tables.includes(card.table)).map((card) => cardOf(page, card));
  const others = state.others.length > 0 && h("p", { key: "others", className: "aside" }, `Also in the file, and kept: ${state.others.join(", ")}.`);
  if (state.isCase) return [cards("", "parameters"), others];
  const isSeveral = ["bond", "assembly"].includes(state.solids?.chosen);
  const isOnce = (form) => form.table === "moulding" && cards("moulding").length > 0;
  const offered = state.forms.filter((form) => (form.takes === "nothing" && !isOnce(form)) || (form.takes === "solids" && state.solids?.chosen === "assembly"));
  const adding = (form) => button(`+ ${form.title}`, () => page.add(form, []), { key: form.title, title: form.meaning, disabled: !state.canPick });
  return [
    state.solids && solidsCard(page, state.solids),
    cards("material"),
    isSeveral && cards("material").length < state.solids.names.length && button("A material for each solid", () => page.act({ do: "materials" }), { key: "each", className: "quiet" }),
    cards("support", "bolt", "contact"),
    state.freedom && h("p", { key: "freedom", id: "freedom", className: `remark ${state.freedom.tone}`, role: "status" }, state.freedom.text),
    cards("load", "heat", "moulding", "gate"),
    h("div", { key: "add", className: "adders" }, offered.map(adding)),
    cards("analysis"),
    others,
    state.notes.map((note) => h("p", { key: note, className: "aside" }, note)),
  ];
}
