#pragma once

// A user's name can hold anything. These make it harmless in each place where it is written.

#include <string>

namespace thetafsi {

/// For text and attributes of XML and HTML.
std::string escape_xml(const std::string& text);

/// Any bytes, as letters that are harmless in an attribute.
std::string to_base64(const std::string& bytes);

/// Quoted if need be, and with an apostrophe before what a spreadsheet would run as a formula.
std::string escape_csv(const std::string& text);

/// One visible file name: path separators, a leading dot and other punctuation become %XX.
std::string escape_file_name(const std::string& text);

}  // namespace thetafsi
