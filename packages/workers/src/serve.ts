import { platform } from "#platform";
import { invoke, packError, READY, type Service } from "./messages.js";

/** Inside a worker's entry: answers the pool's calls with this service's methods. */
export function serve(service: Service): void {
  const reply = platform.listen(({ id, method, args }) => {
    invoke(service, method, args)
      .then((result) => reply({ id, result }))
      .catch((error) => reply({ id, error: packError(error) }));
  });
  reply({ id: READY, result: null });
}
