//! Reads one line of assembly text. An error is the cause, in words.

use super::instruction::{
    DISCARD, FRAME_POINTER, Instruction, RETURN_ADDRESS, RareOperator, Register, STACK_POINTER,
    TEMPORARIES, ZERO,
};

/// The course's assembler reads a line into a fixed buffer, and misreads what does not fit.
const LINE_LIMIT: usize = 160;
const BLANKS: [char; 2] = [' ', '\t'];

pub enum Statement<'text> {
    Label(&'text str),
    Import(&'text str),
    Export(&'text str),
    Code,
    Align,
    Operation(Operation<'text>),
}

pub struct Operation<'text> {
    /// Its target, if it has one, is still to be filled in from `label`.
    pub instruction: Instruction,
    pub label: Option<&'text str>,
    pub is_conditional: bool,
    pub sets_stack_pointer: bool,
    /// The most machine instructions that the course's assembler makes of it.
    pub size: i64,
}

/// Passes on the labels of `line`, and then its directive or operation.
pub fn parse<'text>(
    line: &'text str,
    mut accept: impl FnMut(Statement<'text>) -> Result<(), String>,
) -> Result<(), String> {
    if line.len() >= LINE_LIMIT {
        let length = line.len();
        return Err(format!("the line is {length} bytes long, and must be under {LINE_LIMIT}"));
    }
    let mut rest = line.split_once(';').map_or(line, |(code, _)| code);
    while let Some((name, behind)) = rest.split_once(':') {
        accept(Statement::Label(label(name.trim_matches(BLANKS))?))?;
        rest = behind;
    }
    let rest = rest.trim_matches(BLANKS);
    let (mnemonic, operands) = rest.split_once(BLANKS).unwrap_or((rest, ""));
    let operands = operands.trim_matches(BLANKS);
    accept(match mnemonic {
        "" => return Ok(()),
        ".import" => Statement::Import(label(operands)?),
        ".export" => Statement::Export(label(operands)?),
        ".code" if operands.is_empty() => Statement::Code,
        ".code" => return Err("`.code` takes no operand".into()),
        ".align" if operands == "4" => Statement::Align,
        ".align" => return Err("the only alignment is `.align 4`".into()),
        _ => Statement::Operation(operation(mnemonic, operands)?),
    })
}

type Constructor<Last> = fn(Register, Register, Last) -> Instruction;

fn operation<'text>(mnemonic: &str, operands: &'text str) -> Result<Operation<'text>, String> {
    use Instruction::*;
    match mnemonic {
        "add" => arithmetic(operands, Add, AddNumber),
        "sub" => arithmetic(operands, Sub, SubNumber),
        "mul" | "mulu" => arithmetic(operands, Mul, MulNumber),
        "div" => arithmetic(operands, Div, DivNumber),
        "sll" => arithmetic(operands, Shift, ShiftNumber),
        "ldw" => memory(operands, destination, Load),
        "stw" => memory(operands, register, Store),
        "beq" => branch(operands, IfEqual),
        "bne" => branch(operands, IfUnequal),
        "blt" => branch(operands, IfLess),
        "ble" => branch(operands, IfAtMost),
        "bgt" => branch(operands, IfGreater),
        "bge" => branch(operands, IfAtLeast),
        "bgeu" => branch(operands, IfAtLeastUnsigned),
        "bltu" => branch(operands, IfLessUnsigned),
        "bleu" => branch(operands, |s, t, target| IfAtLeastUnsigned(t, s, target)),
        "bgtu" => branch(operands, |s, t, target| IfLessUnsigned(t, s, target)),
        "j" => jump(Jump(0), operands),
        "jal" => jump(Call(0), operands),
        "jr" => Ok(plain(JumpToRegister(register(operands)?))),
        _ => match RareOperator::named(mnemonic) {
            Some(operator) => arithmetic(
                operands,
                |d, s, t| Rare(operator, d, s, t),
                |d, s, number| RareNumber(operator, d, s, number),
            ),
            None => Err(format!("unknown instruction or directive {}", quoted(mnemonic))),
        },
    }
}

fn arithmetic(
    operands: &str,
    with_register: impl Fn(Register, Register, Register) -> Instruction,
    with_number: impl Fn(Register, Register, i32) -> Instruction,
) -> Result<Operation<'_>, String> {
    let [result, left, right] = three(operands)?;
    let result = destination(result)?;
    let left = register(left)?;
    let (instruction, size) = if right.starts_with('$') {
        (with_register(result, left, register(right)?), 1)
    } else {
        let right = number(right)?;
        (with_number(result, left, right), 1 + cost_of_building(right))
    };
    Ok(Operation { size, sets_stack_pointer: result == STACK_POINTER, ..plain(instruction) })
}

fn memory(
    operands: &str,
    first_operand: fn(&str) -> Result<Register, String>,
    construct: Constructor<i32>,
) -> Result<Operation<'_>, String> {
    let [value, base, offset] = three(operands)?;
    let value = first_operand(value)?;
    let base = register(base)?;
    let offset = number(offset)?;
    let instruction = construct(value, base, offset);
    // A large offset must also be added to the base.
    let size = match cost_of_building(offset) {
        0 => 1,
        cost => cost + 2,
    };
    let sets_stack_pointer = matches!(instruction, Instruction::Load(STACK_POINTER, ..));
    Ok(Operation { size, sets_stack_pointer, ..plain(instruction) })
}

fn branch(operands: &str, construct: Constructor<u32>) -> Result<Operation<'_>, String> {
    let [left, right, target] = three(operands)?;
    let instruction = construct(register(left)?, register(right)?, 0);
    Ok(Operation { is_conditional: true, ..jump(instruction, target)? })
}

fn jump(instruction: Instruction, target: &str) -> Result<Operation<'_>, String> {
    Ok(Operation { label: Some(label(target)?), ..plain(instruction) })
}

fn plain(instruction: Instruction) -> Operation<'static> {
    Operation {
        instruction,
        label: None,
        is_conditional: false,
        sets_stack_pointer: false,
        size: 1,
    }
}

/// A number past 16 bits is put together in a register, one instruction for each half.
fn cost_of_building(number: i32) -> i64 {
    if i16::try_from(number).is_ok() { 0 } else { 2 }
}

fn three(operands: &str) -> Result<[&str; 3], String> {
    let mut parts = operands.split(',').map(|part| part.trim_matches(BLANKS));
    match [parts.next(), parts.next(), parts.next(), parts.next()] {
        [Some(first), Some(second), Some(third), None] => Ok([first, second, third]),
        _ => Err(expected("three operands", operands)),
    }
}

fn destination(text: &str) -> Result<Register, String> {
    register(text).map(|register| if register == ZERO { DISCARD } else { register })
}

fn register(text: &str) -> Result<Register, String> {
    let register = text
        .strip_prefix('$')
        .filter(|digits| are_digits(digits, 10))
        .and_then(|digits| digits.parse().ok())
        .ok_or_else(|| expected("a register", text))?;
    if TEMPORARIES.contains(&register)
        || [ZERO, FRAME_POINTER, STACK_POINTER, RETURN_ADDRESS].contains(&register)
    {
        Ok(register)
    } else {
        Err(format!("register {text} is forbidden: use $0, $8 to $23, $25, $29 or $31"))
    }
}

fn number(text: &str) -> Result<i32, String> {
    let (sign, magnitude) = text.strip_prefix('-').map_or((1, text), |rest| (-1, rest));
    let (radix, digits) = magnitude.strip_prefix("0x").map_or((10, magnitude), |rest| (16, rest));
    if !are_digits(digits, radix) {
        return Err(expected("a number", text));
    }
    if radix == 10 && digits.len() > 1 && digits.starts_with('0') {
        return Err(format!("the leading zero of {text} could be taken for octal"));
    }
    u32::from_str_radix(digits, radix)
        .ok()
        .map(|magnitude| sign * i64::from(magnitude))
        .filter(|&value| value >= i32::MIN.into())
        .map(|value| value as i32)
        .ok_or_else(|| format!("{text} does not fit 32 bits"))
}

fn label(text: &str) -> Result<&str, String> {
    let is_allowed = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'.';
    let starts_well = text.starts_with(|first: char| !first.is_ascii_digit());
    if starts_well && text.bytes().all(is_allowed) {
        Ok(text)
    } else {
        Err(expected("a label", text))
    }
}

fn are_digits(text: &str, radix: u32) -> bool {
    !text.is_empty() && text.chars().all(|digit| digit.is_digit(radix))
}

fn expected(what: &str, found: &str) -> String {
    format!("expected {what}, but found {}", quoted(found))
}

fn quoted(text: &str) -> String {
    if text.is_empty() { "nothing".into() } else { format!("`{}`", text.escape_debug()) }
}
