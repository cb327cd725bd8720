// The entry point of a runner process. Its one argument is the engine's options, as JSON.
import { Inkgraph } from "../../engine/inkgraph.ts";
import { takeOrders } from "./take-orders.ts";
import { createTasks } from "./tasks.ts";

takeOrders(createTasks(new Inkgraph(JSON.parse(process.argv[2]))));
