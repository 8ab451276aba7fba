;; Characters and strings.

(define-syntax-rule (%define-char-order name order fold)
  (%define-chain name (a b)
    (begin (%expect 'name char? a)
           (%expect 'name char? b)
           (order (char->integer (fold a)) (char->integer (fold b))))))

(%define-char-order char=? = begin)
(%define-char-order char<? < begin)
(%define-char-order char>? > begin)
(%define-char-order char<=? <= begin)
(%define-char-order char>=? >= begin)
(%define-char-order char-ci=? = char-foldcase)
(%define-char-order char-ci<? < char-foldcase)
(%define-char-order char-ci>? > char-foldcase)
(%define-char-order char-ci<=? <= char-foldcase)
(%define-char-order char-ci>=? >= char-foldcase)

(define (char-blank? char)
  (%expect 'char-blank? char? char)
  (and (char-whitespace? char)
       (not (memv (char->integer char) '(10 11 12 13 #x85 #x2028 #x2029)))))

(define (char-iso-control? char)
  (%expect 'char-iso-control? char? char)
  (let ([code (char->integer char)]) (or (< code 32) (<= 127 code 159))))

;;; Making strings

(define (string . chars)
  (for-each (lambda (char) (%expect 'string char? char)) chars)
  (list->string chars))

(define (make-string size [fill #\nul]) (make-string size fill))

(define (build-string size element)
  (%expect 'build-string exact-nonnegative-integer? size)
  (list->string (build-list size element)))

(define (substring text start [end (%string-size 'substring text)]) (substring text start end))

(define (%string-size who text) (%expect who string? text) (string-length text))

(define string-append
  (case-lambda
    [(first second) (string-append first second)]
    [strings (%join-strings strings)]))

(define (string-append-immutable . strings) (%freeze! (%join-strings strings)))

(define (string-copy text) (substring text 0 (%string-size 'string-copy text)))

(define (string->immutable-string text)
  (%expect 'string->immutable-string string? text)
  (if (immutable? text) text (%freeze! (string-copy text))))

(define (string-copy! target at source [start 0] [end (%string-size 'string-copy! source)])
  (string-copy! target at source start end))

(define (string-fill! text char)
  (unless (and (string? text) (not (immutable? text)))
    (%argument-error 'string-fill! "(and/c string? (not/c immutable?))" text))
  (%expect 'string-fill! char? char)
  (string-copy! text 0 (make-string (string-length text) char)))

;;; Order and case

(define-syntax-rule (%define-string-order name order fold)
  (%define-chain name (a b) (order (%string-compare 'name (fold a) (fold b)) 0)))

(%define-string-order string=? = begin)
(%define-string-order string<? < begin)
(%define-string-order string>? > begin)
(%define-string-order string<=? <= begin)
(%define-string-order string>=? >= begin)
(%define-string-order string-ci=? = %fold-if-string)
(%define-string-order string-ci<? < %fold-if-string)
(%define-string-order string-ci>? > %fold-if-string)
(%define-string-order string-ci<=? <= %fold-if-string)
(%define-string-order string-ci>=? >= %fold-if-string)

(define (%fold-if-string value) (if (string? value) (string-foldcase value) value))

(%module racket/string)

(define (non-empty-string? value) (and (string? value) (> (string-length value) 0)))

(define (string-append* first . more)
  (let ([strings (apply list* first more)])
    (%check-list 'apply strings)
    (%join-strings strings)))

(define (string-join strings [separator " "]
                     #:before-first [before-first ""]
                     #:before-last [before-last separator]
                     #:after-last [after-last ""])
  (unless (and (list? strings) (andmap string? strings))
    (%argument-error 'string-join "(listof string?)" strings))
  (%expect 'string-join string? separator)
  (%join-strings
   (cons before-first
         (let loop ([strings strings])
           (cond [(null? strings) (list after-last)]
                 [(null? (cdr strings)) (list (car strings) after-last)]
                 [else (list* (car strings)
                              (if (null? (cddr strings)) before-last separator)
                              (loop (cdr strings)))])))))

;;; Searching

(define (%occurs-at? text part start)
  (and (<= 0 start (- (string-length text) (string-length part)))
       (let loop ([index 0])
         (or (= index (string-length part))
             (and (eq? (string-ref part index) (string-ref text (+ start index)))
                  (loop (+ index 1)))))))

(define (string-prefix? text part)
  (%expect 'string-prefix? string? text)
  (%expect 'string-prefix? string? part)
  (%occurs-at? text part 0))

(define (string-suffix? text part)
  (%occurs-at? text part
               (- (%string-size 'string-suffix? text) (%string-size 'string-suffix? part))))

(define (string-contains? text part)
  (%expect 'string-contains? string? text)
  (%expect 'string-contains? string? part)
  (and (%string-search text part 0) #t))

(define (string-replace text from to #:all? [all? #t])
  (%expect 'string-replace string? text)
  (%expect 'string-replace string? from "(or/c string? regexp?)")
  (%expect 'string-replace string? to)
  (let ([found (%string-search text from 0)])
    (cond [(not found) text]
          [all? (string-join (%split-at-each text from #f) to)]
          [else (string-append (substring text 0 found) to
                               (substring text (+ found (string-length from))))])))

;;; Trimming and splitting. A separator of #f is any run of white space.

;; How many characters a separator takes from `index`, forwards or backwards.
(define (%separator-size text index separator repeat? forwards?)
  (let ([step (if separator (string-length separator) 1)])
    (let loop ([size 0])
      (let ([start (if forwards? (+ index size) (- index size step))])
        (cond [(not (if separator
                        (and (> step 0) (%occurs-at? text separator start))
                        (and (< -1 start (string-length text))
                             (char-whitespace? (string-ref text start)))))
               size]
              [(or repeat? (not separator)) (loop (+ size step))]
              [else step])))))

(define (%trim who text separator left? right? repeat?)
  (%expect who string? text)
  (when separator (%expect who string? separator "(or/c string? regexp?)"))
  (let* ([size (string-length text)]
         [start (if left? (%separator-size text 0 separator repeat? #t) 0)]
         [end (if right? (- size (%separator-size text size separator repeat? #f)) size)])
    (substring text start (max start end))))

(define (string-trim text [separator #f] #:left? [left? #t] #:right? [right? #t]
                     #:repeat? [repeat? #f])
  (%trim 'string-trim text separator left? right? repeat?))

(define (%split-at-each text separator repeat?)
  (if (equal? separator "")
      (append '("") (map string (string->list text)) '(""))
      (let loop ([start 0] [index 0])
        (if (= index (string-length text))
            (list (substring text start index))
            (let ([next (+ index (%separator-size text index separator repeat? #t))])
              (if (= next index)
                  (loop start (+ index 1))
                  (cons (substring text start index) (loop next next))))))))

(define (%split who text separator trim? repeat?)
  (let ([trimmed (%trim who text separator trim? trim? repeat?)])
    (if (equal? trimmed "") '() (%split-at-each trimmed separator repeat?))))

(define (string-split text [separator #f] #:trim? [trim? #t] #:repeat? [repeat? #f])
  (%split 'string-split text separator trim? repeat?))

(define (string-normalize-spaces text [separator #f] [space " "]
                                 #:trim? [trim? #t] #:repeat? [repeat? #f])
  (string-join (%split 'string-normalize-spaces text separator trim? repeat?) space))
