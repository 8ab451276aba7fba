;; The numbers of racket/base. There are no complex ones.

(%define-fold + + [() 0] [(a) (%checked '+ number? a)])
(%define-fold * * [() 1] [(a) (%checked '* number? a)])
(%define-fold - - [(a) (%negate a)])
(%define-fold / / [(a) (/ 1 a)])
(%define-fold max max [(a) (max a a)])
(%define-fold min min [(a) (min a a)])
(%define-fold gcd gcd [() 0] [(a) (gcd a a)])
(%define-fold lcm %lcm [() 1] [(a) (%lcm a a)])

(define (%lcm a b)
  (%expect 'lcm rational? a)
  (%expect 'lcm rational? b)
  (cond [(or (flonum? a) (flonum? b)) (exact->inexact (%lcm (inexact->exact a) (inexact->exact b)))]
        [(or (zero? a) (zero? b)) 0]
        [else (abs (* a (/ b (gcd a b))))]))

(%define-chain = (a b) (= a b))
(%define-chain < (a b) (< a b))
(%define-chain > (a b) (> a b))
(%define-chain <= (a b) (<= a b))
(%define-chain >= (a b) (>= a b))

;;; Kinds

(define (real? value) (number? value))
(define (complex? value) (number? value))
(define (inexact? number) (%expect 'inexact? number? number) (flonum? number))
(define (inexact-real? value) (flonum? value))
(define (double-flonum? value) (flonum? value))
(define (single-flonum? value) #f)
(define (byte? value) (and (fixnum? value) (<= 0 value 255)))

(define (exact-nonnegative-integer? value)
  (and (or (fixnum? value) (exact-integer? value)) (>= value 0)))

(define (exact-positive-integer? value) (and (exact-integer? value) (> value 0)))

(define (real->double-flonum number)
  (%expect 'real->double-flonum real? number)
  (exact->inexact number))

;;; Integers

(define (quotient/remainder dividend divisor)
  (values (quotient dividend divisor) (remainder dividend divisor)))

(define (integer-sqrt/remainder number)
  (let ([root (integer-sqrt number)]) (values root (- number (* root root)))))

(%define-fold bitwise-and bitwise-and [() -1] [(a) (bitwise-and a a)])
(%define-fold bitwise-ior bitwise-ior [() 0] [(a) (bitwise-ior a a)])
(%define-fold bitwise-xor bitwise-xor [() 0] [(a) (bitwise-xor a 0)])

(define (bitwise-not bits) (%expect 'bitwise-not exact-integer? bits) (- -1 bits))

(define (bitwise-bit-set? bits index)
  (%expect 'bitwise-bit-set? exact-integer? bits)
  (%expect 'bitwise-bit-set? exact-nonnegative-integer? index)
  (odd? (arithmetic-shift bits (- index))))

(define (bitwise-bit-field bits start end)
  (%expect 'bitwise-bit-field exact-integer? bits)
  (%expect 'bitwise-bit-field exact-nonnegative-integer? start)
  (%expect 'bitwise-bit-field exact-nonnegative-integer? end)
  (when (< end start) (%contract-fault "bitwise-bit-field: invalid end index ~a" end))
  (bitwise-and (arithmetic-shift bits (- start)) (- (arithmetic-shift 1 (- end start)) 1)))

;;; Reals

(define log
  (case-lambda
    [(number) (log number)]
    [(number base) (/ (log number) (log base))]))

(define atan
  (case-lambda
    [(number) (atan number)]
    [(y x) (%atan2 y x)]))

(define (magnitude number) (%expect 'magnitude number? number) (abs number))
(define (real-part number) (%checked 'real-part number? number))
(define (imag-part number) (%expect 'imag-part number? number) 0)

(define (rationalize number tolerance)
  (define (simplest low high)
    (let ([whole (floor low)])
      (cond [(= whole low) whole]
            [(< whole (floor high)) (+ whole 1)]
            [else (+ whole (/ (simplest (/ (- high whole)) (/ (- low whole)))))])))
  ;; In floats the search might never end.
  (define (search low high)
    (if (flonum? low)
        (exact->inexact (simplest (inexact->exact low) (inexact->exact high)))
        (simplest low high)))
  (%expect 'rationalize real? number)
  (%expect 'rationalize real? tolerance)
  (let ([low (- number (abs tolerance))] [high (+ number (abs tolerance))])
    (cond [(not (rational? number)) (if (rational? tolerance) number +nan.0)]
          [(not (= tolerance tolerance)) tolerance]
          [(<= low 0 high) (if (or (flonum? number) (not (rational? tolerance))) 0.0 0)]
          [(positive? low) (search low high)]
          [else (- (search (- high) (- low)))])))

;;; Text

(define (number->string number [radix 10]) (number->string number radix))
(define (string->number text [radix 10]) (string->number text radix))

(define (real->decimal-string number [digits 2])
  (%expect 'real->decimal-string rational? number)
  (%expect 'real->decimal-string exact-nonnegative-integer? digits)
  (let* ([scale (expt 10 digits)]
         [scaled (round (* scale (abs (inexact->exact number))))])
    (string-append (if (or (negative? number) (eqv? number -0.0)) "-" "")
                   (number->string (quotient scaled scale))
                   "."
                   (substring (number->string (+ scale (remainder scaled scale))) 1))))

;;; Random numbers

(define random
  (case-lambda
    [() (%random-fraction)]
    [(limit) (%random-below limit)]
    [(low high)
     (%expect 'random exact-integer? low)
     (%expect 'random exact-integer? high)
     (unless (< low high) (%argument-error 'random (format "(>/c ~a)" low) high))
     (+ low (%random-below (- high low)))]))
