// Bring the page into line with a newer version of it, keeping the nodes that stay. That way the
// focus, the scroll position, an open menu and text that is being typed all survive a save.

/** The controls that hold something which the server hasn't taken yet, each with a serial number. */
const unsaved = new WeakMap();
let edits = 0;
document.addEventListener("input", (event) => unsaved.set(event.target, ++edits));

/** A function that marks as saved whatever the form holds now, and nothing typed after that. */
export function whenSaved(form) {
  const sent = edits;
  return () => {
    for (const control of form.elements) {
      if (unsaved.get(control) <= sent) unsaved.delete(control);
    }
  };
}

/** The form's controls that hold something which the server hasn't taken. */
export function unsavedIn(form) {
  return [...form.elements].filter((control) => unsaved.has(control));
}

/** Make the children of `old` like those of `fresh`, which is used up. */
export function patchChildren(old, fresh) {
  let next = old.firstChild;
  for (const child of [...fresh.childNodes]) {
    const match = matchFor(child, next);
    if (!match) {
      old.insertBefore(child, next);
      continue;
    }
    removeBetween(next, match);
    patch(match, child);
    next = match.nextSibling;
  }
  removeBetween(next, null);
}

/** The node, from `first` on, that `child` is a newer version of. Only an id is searched for. */
function matchFor(child, first) {
  for (let node = first; node; node = child.id ? node.nextSibling : null) {
    if (identity(node) === identity(child)) return node;
  }
  return null;
}

function identity(node) {
  const attributes = ["id", "name", "type"].map((name) => node.getAttribute?.(name));
  return [node.nodeName, ...attributes].join();
}

function removeBetween(first, stop) {
  while (first !== stop) {
    const gone = first;
    first = first.nextSibling;
    gone.remove();
  }
}

function patch(old, fresh) {
  if (old.nodeType !== Node.ELEMENT_NODE) {
    if (old.data !== fresh.data) old.data = fresh.data;
    return;
  }
  // A part that was fetched later stays until it has been fetched again.
  const isLoaded = old.dataset.load !== undefined;
  // An idle menu, such as the kind of a minimum that has yet to be typed, is stored nowhere else.
  const staysAsIs = unsaved.has(old) || fresh.dataset.idle !== undefined;
  const { value, checked } = staysAsIs ? old : fresh;
  patchAttributes(old, fresh);
  if (!isLoaded) patchChildren(old, fresh);
  if (old.matches("input, select, textarea")) {
    if (old.value !== value) old.value = value;
    if (checked !== undefined) old.checked = checked;
  }
}

function patchAttributes(old, fresh) {
  for (const name of old.getAttributeNames()) {
    if (!fresh.hasAttribute(name) && name !== "open") old.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
}
