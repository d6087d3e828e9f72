#include <iostream>

#include <holdfast/predict.hpp>

int main(int count, char** arguments) {
  if (count < 2) return 2;
  try {
    const holdfast::ToolPointPrediction prediction =
        holdfast::predict_tool_point(arguments[1], {arguments + 2, arguments + count});
    std::cout << prediction.x.modes.at(0).frequency << " Hz, " << prediction.x.receptance.size()
              << " lines\n";
  } catch (const holdfast::InputError& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
