// Building the page. Text enters it only as text, and never as markup.

function addElement(parent, tag, className = "", text = "") {
  const element = parent.appendChild(document.createElement(tag));
  element.className = className;
  element.textContent = text;
  return element;
}

function addButton(parent, className, text, onClick) {
  const button = addElement(parent, "button", className, text);
  button.addEventListener("click", onClick);
  return button;
}

/** Returns its label. `colour` is for a swatch, and may be null. */
function addCheckbox(parent, className, text, colour, checked, onChange) {
  const label = addElement(parent, "label", className);
  const box = Object.assign(addElement(label, "input"), { type: "checkbox", checked });
  box.addEventListener("change", () => onChange(box.checked));
  if (colour) addElement(label, "span", "swatch").style.background = `rgb(${colour})`;
  label.append(text);
  return label;
}

function moveTo(element, x, y) {
  element.style.transform = `translate(${Math.round(x)}px, ${Math.round(y)}px)`;
}

/** Setting a canvas's size clears it and allocates anew, even if the size is the same. */
function fitCanvas(canvas, { width, height }, ratio) {
  const size = { width: Math.round(ratio * width), height: Math.round(ratio * height) };
  if (canvas.width !== size.width || canvas.height !== size.height) Object.assign(canvas, size);
}
