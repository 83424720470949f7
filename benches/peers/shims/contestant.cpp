// The methods of a contestant, for Rust to call.
#include "shim.h"

extern "C" {
void contestant_run(Contestant* self, size_t first, size_t calls) { self->run(first, calls); }

void contestant_keep(Contestant* self, size_t input) { self->keep(input); }

// The words stay valid until the next call on this contestant.
const Word* contestant_answer(Contestant* self, size_t* length) {
  self->encoded = {};
  self->answer();
  *length = self->encoded.all.size();
  return self->encoded.all.data();
}

void contestant_forget_answer(Contestant* self) { self->encoded = {}; }

void contestant_release(Contestant* self) { self->release(); }

void contestant_delete(Contestant* self) { delete self; }
}
