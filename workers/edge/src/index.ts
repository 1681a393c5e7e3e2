import { createEdge } from "./app.ts";

export default createEdge();
