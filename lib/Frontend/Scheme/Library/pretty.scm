;; racket/pretty, with Racket's layouts. A value first becomes a tree of text. What
;; fits on the rest of its line stays there, and the rest is broken by its first word.

(%module racket/pretty)

(define pretty-print-columns (make-parameter 79))

(define (pretty-print value [port (%output)] #:newline? [newline? #t])
  (%pretty value 'print port newline?))

(define (pretty-write value [port (%output)] #:newline? [newline? #t])
  (%pretty value 'write port newline?))

(define (pretty-display value [port (%output)] #:newline? [newline? #t])
  (%pretty value 'display port newline?))

(define (pretty-format value [columns (pretty-print-columns)] #:mode [mode 'print])
  (parameterize ([pretty-print-columns columns])
    (call-with-output-string (lambda (port) (%pretty value mode port #f)))))

(define (%pretty value mode port newline?)
  (let ([columns (pretty-print-columns)])
    (%lay-out (%outline value mode) (if (real? columns) columns +inf.0) port)
    (when (and newline? (real? columns)) (newline port))))

;;; The tree. A leaf is a string.

;; `head` is the symbol that a list starts with, or #f. A prefix has no closer.
(struct %group (opener parts closer head width))

(define (%width tree) (if (string? tree) (string-length tree) (%group-width tree)))

(define (%enclose opener parts closer [head #f])
  (%group opener parts closer head
          (+ (string-length opener) (string-length closer) (max 0 (- (length parts) 1))
             (apply + (map %width parts)))))

(define (%prefix text tree) (%enclose text (list tree) ""))

(define (%abbreviation value)
  (and (pair? value) (pair? (cdr value)) (null? (cddr value))
       (case (car value)
         [(quote) "'"] [(quasiquote) "`"] [(unquote) ","] [(unquote-splicing) ",@"]
         [(syntax) "#'"] [(quasisyntax) "#`"] [(unsyntax) "#,"] [(unsyntax-splicing) "#,@"]
         [else #f])))

(define (%hash-name table) (cond [(hash-eq? table) "hasheq"] [(hash-eqv? table) "hasheqv"] [else "hash"]))

(define (%outline root mode)
  (define text (format (case mode [(print) "~v"] [(write) "~s"] [else "~a"]) root))
  ;; Each step spells a character, so only a cycle takes more.
  (define steps (string-length text))
  (define (step!)
    (set! steps (- steps 1))
    (when (< steps -1)
      (%fault 'exn:fail:unsupported "pretty-print: Segno cannot lay out a cyclic value")))
  (define (elements items outline)
    (cond [(pair? items) (step!) (cons (outline (car items)) (elements (cdr items) outline))]
          [(null? items) items]
          [else (list "." (outline items))]))
  (define (shows-fields? value) (and (struct? value) (not (custom-write? value))))
  (define (literal value)
    (cond [(%abbreviation value) => (lambda (text) (step!) (%prefix text (literal (cadr value))))]
          [(pair? value)
           (%enclose "(" (elements value literal) ")" (and (symbol? (car value)) (car value)))]
          [(vector? value) (%enclose "#(" (elements (vector->list value) literal) ")")]
          [(box? value) (step!) (%prefix "#&" (literal (unbox value)))]
          [(shows-fields? value) (literal (struct->vector value))]
          [(hash? value)
           (%enclose (format "#~a(" (%hash-name value))
                     (elements (hash->list value #t)
                               (lambda (entry)
                                 (%enclose "(" (list (literal (car entry)) "." (literal (cdr entry))) ")")))
                     ")")]
          [else (format (if (eq? mode 'display) "~a" "~s") value)]))
  (define (call name arguments) (%enclose "(" (cons name (elements arguments expression)) ")"))
  (define (expression value)
    (define text (format "~v" value))
    (cond [(string-prefix? text "'") (%prefix "'" (literal value))]
          [(list? value) (call "list" value)]
          [(pair? value)
           (call (if (pair? (cdr value)) "list*" "cons")
                 (let spread ([rest value])
                   (if (pair? rest) (begin (step!) (cons (car rest) (spread (cdr rest)))) (list rest))))]
          [(vector? value) (call "vector" (vector->list value))]
          [(box? value) (call "box" (list (unbox value)))]
          [(mpair? value) (call "mcons" (list (mcar value) (mcdr value)))]
          [(shows-fields? value)
           (call (format "~a" (object-name value)) (cdr (vector->list (struct->vector value))))]
          [(hash? value)
           (call (%hash-name value) (append* (hash-map value list #t)))]
          [(and (%set? value) (not (set-empty? value)))
           (call (substring text 1 (%string-search text " " 0)) (in-set value))]
          [else text]))
  (cond [(and (string-contains? text "#0#") (<= steps 79)) text]
        [(eq? mode 'print) (expression root)]
        [else (literal root)]))

;;; The layout

;; For a form with a layout of its own: how many parts follow the head on its line as
;; they are; which of the next ones line up after those, each as `code` or as a `list`;
;; and what the others are, which are indented by two unless they are `aligned`.
(define (%style group)
  (define parts (%group-parts group))
  (and (pair? (cdr parts))
       (case (%group-head group)
         [(lambda λ define define-macro define-syntax syntax-rules shared unless when)
          '(0 (list) code)]
         [(if set! set!-values) '(0 (code) code)]
         [(case class) '(0 (code) list)]
         [(let letrec let* let-values letrec-values let*-values let-syntax letrec-syntax
            let-syntaxes letrec-syntaxes)
          (if (and (string? (cadr parts)) (not (equal? (cadr parts) "()")))
              '(1 (list) code)
              '(0 (list) code))]
         [(begin begin0) '(0 () code)]
         [(do letrec-syntaxes+values) (and (pair? (cddr parts)) '(0 (list list) code))]
         [(module send) (and (pair? (cddr parts)) '(1 (code) code))]
         [(syntax-case instantiate) (and (pair? (cddr parts)) '(1 (list) list))]
         [(make-object) '(0 (list) list)]
         [(and or import export require require-for-syntax require-for-template provide link
           public private override rename inherit field init)
          '(0 () aligned)]
         [else #f])))

(define (%lay-out root columns port)
  (define column 0)
  (define (put text)
    (display text port)
    (set! column (+ column (string-length text))))
  (define (move-to target)
    (when (<= target column) (newline port) (set! column 0))
    (put (make-string (- target column) #\space)))
  (define (put-flat tree)
    (cond [(string? tree) (put tree)]
          [else (put (%group-opener tree))
                (for ([part (in-list (%group-parts tree))] [index (in-naturals)])
                  (unless (eq? index 0) (put " "))
                  (put-flat part))
                (put (%group-closer tree))]))
  ;; `closers` is the number of brackets that come right after the tree.
  (define (put-tree tree role closers)
    (cond [(or (string? tree) (<= (+ column (%width tree) closers) columns)) (put-flat tree)]
          [(equal? (%group-closer tree) "")
           (put (%group-opener tree))
           (put-tree (car (%group-parts tree)) role closers)]
          [else (put (%group-opener tree))
                (put-broken tree role (+ closers 1))
                (put (%group-closer tree))]))
  (define (put-broken group role closers)
    (define start column)
    (define parts (%group-parts group))
    (define style (and (eq? role 'code) (%group-head group) (%style group)))
    (define (put-first parts role) (put-tree (car parts) role (if (null? (cdr parts)) closers 0)))
    (define (put-all parts leading lined-up role indent)
      (when (pair? parts)
        (move-to (if (pair? leading) lined-up indent))
        (put-first parts (if (pair? leading) (car leading) role))
        (put-all (cdr parts) (if (pair? leading) (cdr leading) leading) lined-up role indent)))
    (cond [style
           (put-flat (%enclose "" (take parts (+ (car style) 1)) ""))
           (let ([aligned? (eq? (caddr style) 'aligned)])
             (put-all (drop parts (+ (car style) 1)) (cadr style) (+ column 1)
                      (if aligned? 'code (caddr style)) (+ (if aligned? column start) 1)))]
          [(pair? parts)
           (put-first parts 'code)
           (put-all (cdr parts) '() #f
                    (if (and (eq? role 'code) (memq (%group-head group) '(cond case-lambda))) 'list 'code)
                    start)]))
  (put-tree root 'code 0))
