// Sends a request to the server. `make web` replaces this file with one that sends it to a Web Worker.
export const send = (address, options) => fetch(address, options);
