// What the shims share: the encoding of values, and the timed loop.
// src/wire.rs and src/contestant.rs are their counterparts.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

using Word = std::uint64_t;
using Words = std::span<const Word>;

// An integer is its signed count of limbs, then the limbs from the lowest.
struct Limbs {
  bool negative;
  Words magnitude;
};

// A list is its length, then its items. Text is a list of bytes, packed into words.
struct Reader {
  const Word* next;

  Word word() { return *next++; }
  Words take(size_t count) { return {std::exchange(next, next + count), count}; }
  Words words() { return take(word()); }
  Limbs limbs() {
    long count = word();
    return {count < 0, take(std::labs(count))};
  }
  // A matrix is its number of columns, then the list of its entries, row by row.
  std::pair<long, long> shape() {
    long columns = word();
    return {word() / columns, columns};
  }
  std::string text() {
    size_t length = word();
    return {reinterpret_cast<const char*>(take((length + 7) / 8).data()), length};
  }
};

struct Writer {
  std::vector<Word> all;

  void word(Word value) { all.push_back(value); }
  void append(Words values) { all.insert(all.end(), values.begin(), values.end()); }
  void limbs(Limbs value) {
    word(value.negative ? -value.magnitude.size() : value.magnitude.size());
    append(value.magnitude);
  }
  void shape(long rows, long columns) { all.insert(all.end(), {Word(columns), Word(rows * columns)}); }
  void text(std::string_view value) {
    word(value.size());
    size_t start = all.size();
    all.resize(start + (value.size() + 7) / 8);
    value.copy(reinterpret_cast<char*>(all.data() + start), value.size());
  }
};

struct Problem {
  Word modulus;
  size_t size;
  const Word* const* inputs;
  size_t count;
};

struct Contestant {
  Writer encoded;

  virtual ~Contestant() = default;
  virtual void run(size_t first, size_t calls) = 0;
  virtual void keep(size_t input) = 0;
  virtual void answer() = 0;
  virtual void release() = 0;
};

template <class Input, class Call>
struct Timed final : Contestant {
  std::vector<Input> inputs;
  Call call;
  std::optional<std::invoke_result_t<Call&, Input&>> kept;

  explicit Timed(Call call) : call(std::move(call)) {}
  void run(size_t next, size_t calls) override {
    while (calls--) {
      call(inputs[next]);
      if (++next == inputs.size()) next = 0;
    }
  }
  void keep(size_t input) override { kept.emplace(call(inputs[input])); }
  void answer() override { write(encoded, *kept); }
  void release() override { kept.reset(); }
};

// The contestant that decodes each input with `read` and is timed on `call`, which returns a
// fresh value that frees itself. An overload of `write` encodes that value.
template <class Read, class Call>
Contestant* timed(const Problem& problem, Read read, Call call) {
  auto* contestant = new Timed<std::invoke_result_t<Read&, Reader&>, Call>(std::move(call));
  for (size_t i = 0; i < problem.count; i++) {
    Reader reader{problem.inputs[i]};
    contestant->inputs.push_back(read(reader));
  }
  return contestant;
}

// The same for result = f(a, b), on operands of the result's type, with `f(result, a, b)`.
template <class Read, class Blank, class F>
Contestant* binary(const Problem& problem, Read read, Blank blank, F f) {
  auto read_two = [&](Reader& in) { return std::pair{read(in), read(in)}; };
  return timed(problem, read_two, [=](auto& operands) {
    auto result = blank();
    f(result, operands.first, operands.second);
    return result;
  });
}

template <class A, class B>
void write(Writer& out, const std::pair<A, B>& both) {
  write(out, both.first);
  write(out, both.second);
}

// An answer of one word: a residue, or a rank.
struct Scalar {
  Word value;

  friend void write(Writer& out, Scalar scalar) { out.word(scalar.value); }
};

// A C library's value that clears itself, and converts to the pointer that the library takes.
template <class T, auto clear>
class Owned {
  T value;
  bool live = true;

 public:
  template <class Init>
  explicit Owned(Init init, auto... arguments) { init(&value, arguments...); }
  Owned(Owned&& other) noexcept : value(other.value), live(std::exchange(other.live, false)) {}
  ~Owned() {
    if (live) clear(&value);
  }
  operator T*() { return &value; }
  operator const T*() const { return &value; }
  T* operator->() { return &value; }
  const T* operator->() const { return &value; }
};

// A string that a C library allocated with malloc.
inline void free_text(char** text) { std::free(*text); }
struct Text : Owned<char*, free_text> {
  explicit Text(char* text) : Owned([=](char** place) { *place = text; }) {}
  friend void write(Writer& out, const Text& text) { out.text(*text.operator->()); }
};

// One way in which a peer does an operation. `load` returns null if the problem is beyond it.
struct Route {
  const char* operation;
  const char* name;
  Contestant* (*load)(const Problem&);
};

struct Peer {
  const char* version;
  const Route* routes;
  size_t count;
};
