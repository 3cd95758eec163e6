import { serve } from "@haulwise/workers";
import { Trainer } from "./training/trainer.js";

serve(new Trainer());
