// Works out the leaves and the water for a number of cups.
for (const calculator of document.querySelectorAll('.calculator')) {
  const cups = calculator.querySelector('input');
  const update = () => {
    calculator.querySelector('output').value = `${cups.value * 3} g of leaves in ${cups.value * 200} ml of water`;
  };
  cups.addEventListener('input', update);
  update();
}
