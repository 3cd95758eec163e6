import { serve } from "@haulwise/workers";
import { SubproblemService } from "./service.js";

serve(new SubproblemService());
