#include "case/value.hpp"

#include <muParser.h>

#include <algorithm>
#include <map>
#include <regex>

#include "core/errors.hpp"
#include "kernels/runtime/array.hpp"

// muparser checks the syntax and orders the operations. We keep its reverse Polish form, which
// formula::evaluate can also run on a GPU.

namespace thetafsi {
namespace {

using formula::Instruction;
using formula::Operation;
using Variables = std::array<double, 4>;

constexpr std::size_t longest_expression = 10'000;

/// Not const, because muparser takes each operation's address as a function's user data.
std::map<std::string, Operation>& functions() {
  static std::map<std::string, Operation> table{
      {"sin", Operation::sin},     {"cos", Operation::cos},     {"tan", Operation::tan},
      {"asin", Operation::asin},   {"acos", Operation::acos},   {"atan", Operation::atan},
      {"sinh", Operation::sinh},   {"cosh", Operation::cosh},   {"tanh", Operation::tanh},
      {"exp", Operation::exp},     {"log", Operation::log},     {"ln", Operation::log},
      {"log10", Operation::log10}, {"sqrt", Operation::sqrt},   {"abs", Operation::abs},
      {"sign", Operation::sign},   {"floor", Operation::floor}, {"ceil", Operation::ceil},
      {"pow", Operation::power},   {"atan2", Operation::atan2}, {"min", Operation::min},
      {"max", Operation::max},     {"mod", Operation::mod}};
  return table;
}

double call_unary(void* operation, double a) {
  return formula::unary(*static_cast<Operation*>(operation), a);
}

double call_binary(void* operation, double a, double b) {
  return formula::binary(*static_cast<Operation*>(operation), a, b);
}

double negate(double a) {
  return -a;
}

double keep_sign(double a) {
  return a;
}

void define_names(mu::Parser& parser, Variables& variables) {
  parser.EnableOptimizer(false);
  parser.ClearFun();
  parser.ClearConst();
  parser.ClearInfixOprt();
  parser.DefineConst("pi", pi);
  parser.DefineInfixOprt("-", negate);
  parser.DefineInfixOprt("+", keep_sign);
  for (int k = 0; k < 4; ++k) parser.DefineVar(std::string(1, "txyz"[k]), &variables[k]);
  for (auto& [name, operation] : functions()) {
    if (formula::operands(operation) == 1) {
      parser.DefineFunUserData(name, call_unary, &operation);
    } else {
      parser.DefineFunUserData(name, call_binary, &operation);
    }
  }
}

std::vector<Instruction> translate(const mu::ParserByteCode& code, const Variables& variables) {
  // Both branches of ?: are evaluated, so the jumps cmIF and cmELSE have no counterpart.
  static const std::map<mu::ECmdCode, Operation> operators{
      {mu::cmLE, Operation::less_equal}, {mu::cmGE, Operation::greater_equal},
      {mu::cmNEQ, Operation::not_equal}, {mu::cmEQ, Operation::equal},
      {mu::cmLT, Operation::less},       {mu::cmGT, Operation::greater},
      {mu::cmADD, Operation::add},       {mu::cmSUB, Operation::subtract},
      {mu::cmMUL, Operation::multiply},  {mu::cmDIV, Operation::divide},
      {mu::cmPOW, Operation::power},     {mu::cmLAND, Operation::both},
      {mu::cmLOR, Operation::either},    {mu::cmENDIF, Operation::select}};
  std::vector<Instruction> program;
  for (const mu::SToken* token = code.GetBase(); token->Cmd != mu::cmEND; ++token) {
    if (const auto known = operators.find(token->Cmd); known != operators.end()) {
      program.push_back({known->second, 0});
    } else if (token->Cmd == mu::cmVAL) {
      program.push_back({Operation::constant, token->Val.data2});
    } else if (token->Cmd == mu::cmVAR) {
      const auto index = token->Val.ptr - variables.data();
      program.push_back({static_cast<Operation>(static_cast<int>(Operation::t) + index), 0});
    } else if (token->Cmd == mu::cmFUNC && token->Fun.cb._pUserData != nullptr) {
      program.push_back({*static_cast<Operation*>(token->Fun.cb._pUserData), 0});
    } else if (token->Cmd == mu::cmFUNC && token->Fun.cb.call_fun<1>(1.0) < 0) {
      program.push_back({Operation::negate, 0});
    } else if (token->Cmd == mu::cmASSIGN) {
      throw mu::ParserError("= assigns; write == to compare");
    }
  }
  return program;
}

int stack_depth(const std::vector<Instruction>& program) {
  int depth = 0;
  int deepest = 0;
  for (const Instruction& instruction : program) {
    depth += 1 - formula::operands(instruction.operation);
    deepest = std::max(deepest, depth);
  }
  return deepest;
}

/// "a < x < b" would compare b with a truth value.
bool chains_comparisons(const std::vector<Instruction>& program) {
  std::vector<bool> from_comparison;
  for (const Instruction& instruction : program) {
    const Operation operation = instruction.operation;
    const bool compares = operation >= Operation::less && operation <= Operation::greater_equal;
    const std::size_t first_operand = from_comparison.size() - formula::operands(operation);
    if (compares && from_comparison[first_operand]) return true;
    from_comparison.resize(first_operand);
    from_comparison.push_back(compares);
  }
  return false;
}

std::string advice_on(const std::string& expression, const std::string& unknown, Units units) {
  if (std::regex_search(expression, std::regex(R"(\.(csv|flow|txt|dat)$)"))) {
    return " For a file, write { table = \"" + expression + "\" }";
  }
  if (std::regex_search(expression, std::regex(R"(\b(and|or)\b)"))) return " Write && and ||";
  if (units == Units::unknown && unit_sizes(Units::si).count(unknown) > 0)
    return " For names of units, begin the case with units = \"cgs\" or units = \"si\"";
  std::string names = " Known names: t, x, y, z, pi";
  for (const auto& entry : functions()) names += ", " + entry.first;
  for (const auto& entry : unit_sizes(units)) names += ", " + entry.first;
  return names;
}

}  // namespace

Value Value::parse(const std::string& expression, const std::string& origin, Units units) {
  if (expression.size() > longest_expression) {
    throw input_error("{}: the expression is over the limit of {} characters; use a table", origin,
                      longest_expression);
  }
  Value value;
  value.origin_ = origin;
  value.expression_ = expression;
  try {
    mu::Parser parser;
    Variables variables{};
    define_names(parser, variables);
    for (const auto& [name, size] : unit_sizes(units)) parser.DefineConst(name, size);
    parser.SetExpr(expression);
    parser.Eval();
    if (parser.GetNumResults() != 1) {
      throw mu::ParserError("it has a comma; decimals take a point, and vectors are lists");
    }
    value.program_ = translate(parser.GetByteCode(), variables);
    if (chains_comparisons(value.program_)) {
      throw mu::ParserError("comparisons do not chain; write a < x && x < b");
    }
  } catch (const mu::ParserError& error) {
    std::string advice;
    if (error.GetCode() == mu::ecUNASSIGNABLE_TOKEN) {
      advice = advice_on(expression, error.GetToken(), units);
    } else if (error.GetCode() == mu::ecUNEXPECTED_VAL && units != Units::unknown) {
      advice = ". A unit is a factor, as in 80 * mmHg";
    }
    throw input_error("{}: cannot read the expression \"{:.200}\": {}{}", origin, expression,
                      error.GetMsg(), advice);
  }
  if (stack_depth(value.program_) > formula::max_depth) {
    throw input_error("{}: the expression has more than {} pending operands; nest it less deeply",
                      origin, formula::max_depth);
  }
  return value;
}

double Value::at(double t, const Point& point) const {
  if (table_) return table_->at(t);
  const double result =
      formula::evaluate(program_.data(), length(program_), {t, point[0], point[1], point[2]});
  if (!std::isfinite(result)) {
    throw solve_error("{} is not a finite number at t = {:g}{}", origin_, t,
                      varies_in_space() ? " and " + describe(point, 3) : "");
  }
  return result;
}

void Value::require_dimension(int dim) const {
  if (dim == 3 || !uses(Operation::z)) return;
  throw input_error("{}: a 2D case has no z; the two axes of the mesh are x and y, in any plane",
                    origin_);
}

bool Value::uses(Operation operation) const {
  return std::any_of(program_.begin(), program_.end(), [operation](const Instruction& instruction) {
    return instruction.operation == operation;
  });
}

bool Value::varies_in_space() const {
  return uses(Operation::x) || uses(Operation::y) || uses(Operation::z);
}

bool Value::is_zero() const {
  return program_.size() == 1 && program_[0].operation == Operation::constant &&
         program_[0].constant == 0;
}

}  // namespace thetafsi
