export { arbitraryX12 } from "./arbitraries.js";
